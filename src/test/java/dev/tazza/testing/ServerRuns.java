package dev.tazza.testing;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/** Runs {@link ServerTest} and {@link EachEncoding} methods. */
final class ServerRuns implements TestTemplateInvocationContextProvider {
    private static final List<String> LARGE_ENCODINGS = List.of(
            "hash-max-listpack-entries 0",
            "list-max-listpack-size 1",
            "list-compress-depth 1",
            "set-max-intset-entries 0",
            "set-max-listpack-entries 0",
            "zset-max-listpack-entries 0",
            "hll-sparse-max-bytes 0",
            "stream-node-max-entries 2");

    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return true;
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        ServerTest single = context.getRequiredTestMethod().getAnnotation(ServerTest.class);
        return single != null
                ? Stream.of(new Run("server", List.of(single.value())))
                : Stream.of(new Run("compact", List.of()), new Run("large", LARGE_ENCODINGS));
    }

    private static final class Run implements TestTemplateInvocationContext, ParameterResolver, AfterEachCallback {
        private final String name;
        private final List<String> settings;
        private TestServer server;

        Run(String name, List<String> settings) {
            this.name = name;
            this.settings = settings;
        }

        @Override
        public String getDisplayName(int index) {
            return name;
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this);
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return List.of(Cli.class, TestServer.class)
                    .contains(parameter.getParameter().getType());
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            if (server == null) {
                server = new TestServer(settings.toArray(String[]::new));
            }
            return parameter.getParameter().getType() == Cli.class ? server.connect() : server;
        }

        @Override
        public void afterEach(ExtensionContext context) {
            if (server != null) {
                server.close();
            }
        }
    }
}
