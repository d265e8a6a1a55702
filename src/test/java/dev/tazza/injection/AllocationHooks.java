package dev.tazza.injection;

import dev.tazza.Main;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Set;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;

/**
 * Loads a copy of the project in which the server asks {@link FaultPlan#beforeAllocation} before it makes an array of
 * primitives or copies any array. Those are the allocations that grow with the data, and so the first to fail.
 */
final class AllocationHooks extends ClassLoader {
    private static final Set<String> ALLOCATING_CALLS =
            Set.of("java/util/Arrays.copyOf", "java/util/Arrays.copyOfRange", "java/nio/ByteBuffer.allocate");
    private static final String SERVER_CLASSES =
            Main.class.getProtectionDomain().getCodeSource().getLocation().getPath();

    AllocationHooks() {
        super(AllocationHooks.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.tazza.")) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        URL file = getResource(name.replace('.', '/') + ".class");
        if (file == null) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream in = file.openStream()) {
            byte[] code = file.getPath().startsWith(SERVER_CLASSES) ? withHooks(in.readAllBytes()) : in.readAllBytes();
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private static byte[] withHooks(byte[] code) {
        ClassReader reader = new ClassReader(code);
        String simpleName = reader.getClassName().replaceAll(".*/", "");
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String type, String generic, String[] thrown) {
                        MethodVisitor plain = super.visitMethod(access, name, type, generic, thrown);
                        return name.equals("<clinit>") ? plain : new Hooking(plain, simpleName + "." + name);
                    }
                },
                0);
        return writer.toByteArray();
    }

    private static final class Hooking extends MethodVisitor {
        private final String place;

        Hooking(MethodVisitor next, String place) {
            super(Opcodes.ASM9, next);
            this.place = place;
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            if (opcode == Opcodes.NEWARRAY) {
                hook();
            }
            super.visitIntInsn(opcode, operand);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            if (ALLOCATING_CALLS.contains(owner + "." + name)) {
                hook();
            }
            super.visitMethodInsn(opcode, owner, name, type, isInterface);
        }

        private void hook() {
            super.visitLdcInsn(place);
            super.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    "dev/tazza/injection/FaultPlan",
                    "beforeAllocation",
                    "(Ljava/lang/String;)V",
                    false);
        }
    }
}
