package dev.tazza.junit;

import dev.tazza.TazzaServer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * Points the context of a {@link SharedTazza} test at the shared server. Spring finds this class through {@code
 * META-INF/spring.factories}. Nothing else loads it, so a project without Spring never misses Spring's classes.
 */
final class SpringProperties implements ContextCustomizerFactory {
    /** Part of the key of Spring's cache. All are equal, so the test classes share a context. */
    private record Customizer() implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration test) {
            TazzaServer server = TazzaExtension.sharedServer();
            // The URL overrides an application's own URL, user and password.
            Map<String, Object> properties = Map.of(
                    "spring.data.redis.url", server.uri().toString(),
                    "spring.data.redis.host", server.uri().getHost(),
                    "spring.data.redis.port", server.port(),
                    "spring.data.redis.ssl.enabled", false);
            context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("tazza", properties));
        }
    }

    @Override
    public @Nullable ContextCustomizer createContextCustomizer(
            Class<?> test, List<ContextConfigurationAttributes> attributes) {
        return TestContextAnnotationUtils.hasAnnotation(test, SharedTazza.class) ? new Customizer() : null;
    }
}
