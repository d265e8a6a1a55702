package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Under some locales the JDK prints other digits and changes case by other rules. */
class DefaultLocaleTest {
    private static final Pattern USES_DEFAULT_LOCALE = Pattern.compile(
            "java\\.lang\\.String\\.(formatted\\(|format\\(java\\.lang\\.String|to(Lower|Upper)Case\\(\\)).*");

    @Test
    void noTextDependsOnIt() {
        List<String> calls = new ClassFileImporter()
                        .importUrl(TazzaServer.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation())
                        .stream()
                        .flatMap(type -> type.getMethodCallsFromSelf().stream())
                        .filter(call -> USES_DEFAULT_LOCALE
                                .matcher(call.getTarget().getFullName())
                                .matches())
                        .map(JavaMethodCall::getDescription)
                        .toList();
        assertEquals(List.of(), calls);
    }
}
