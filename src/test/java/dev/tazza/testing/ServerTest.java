package dev.tazza.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/** A test on a fresh server. It may take the {@link TestServer} and any number of {@link Cli} parameters. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(ServerRuns.class)
public @interface ServerTest {
    /** Settings, each a name, a space and a value. */
    String[] value() default {};
}
