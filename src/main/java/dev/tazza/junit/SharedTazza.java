package dev.tazza.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Gives a test class the {@linkplain TazzaExtension#sharedServer() one server of the whole run}, cleared before each
 * test. Parameters are resolved as by {@link TazzaExtension}. In a Spring test it also points the {@code
 * spring.data.redis} properties at that server, which outlives every cached context.
 *
 * <p>Classes that carry it never run in parallel with each other.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(SharedExtension.class)
@ResourceLock("dev.tazza.junit.SharedTazza")
public @interface SharedTazza {}
