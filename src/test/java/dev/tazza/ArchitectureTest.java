package dev.tazza;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** A package may use only those in later rows. The empty name is {@code dev.tazza} itself. */
    private static final List<Set<String>> ROWS = List.of(
            Set.of("junit"),
            Set.of(""),
            Set.of("process", "embedded"),
            Set.of("wiring"),
            Set.of("command"),
            Set.of("cluster"),
            Set.of("net", "metrics", "console", "replication", "script"),
            Set.of("persistence", "http"),
            Set.of("engine"),
            Set.of("keyspace"),
            Set.of("value"),
            Set.of("acl"),
            Set.of("encoding", "resp", "config"),
            Set.of("bytes"));

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importUrl(TazzaServer.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void packagesUseOnlyThoseBelowThem() {
        List<String> upwards = new ArrayList<>();
        for (JavaClass user : SOURCE) {
            for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
                JavaClass used = dependency.getTargetClass().getBaseComponentType();
                if (used.getName().startsWith("dev.tazza.")
                        && !area(used).equals(area(user))
                        && row(used) <= row(user)) {
                    upwards.add(dependency.getDescription());
                }
            }
        }
        assertEquals(List.of(), upwards);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void noStaticFieldChanges() {
        fields().that().areStatic().should().beFinal().check(SOURCE);
    }

    @Test
    void nothingReachesForUnsafe() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName("sun.misc.Unsafe")
                .check(SOURCE);
    }

    private static String area(JavaClass type) {
        return type.getPackageName().replaceFirst("dev\\.tazza\\.?(\\w*).*", "$1");
    }

    private static int row(JavaClass type) {
        return IntStream.range(0, ROWS.size())
                .filter(row -> ROWS.get(row).contains(area(type)))
                .findFirst()
                .orElseThrow();
    }
}
