package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.probe.OutcomeProbes;
import org.virtloom.connection.wire.Call;
import org.virtloom.tests.lab.Lab;

/** Checks that {@link LostLinkTest} covers everything that changes a host. */
@Tag("architecture")
class RegisterTest {
    @Test
    void everyOperationIsInAScenario() {
        Set<Class<?>> registered = new HashSet<>();
        for (Scenario scenario : Scenarios.all()) {
            try (Testbed bed = Testbed.simulated()) {
                registered.add(scenario.setUp().apply(bed).getClass());
            }
        }
        assertThat(registered).containsAll(implementing("org.virtloom.connection.operation", Operation.class));
    }

    @Test
    void everyCallThatWritesHasAProbe() throws IOException {
        List<String> writing = new ArrayList<>();
        try (Stream<Path> tables = Files.list(Lab.PROJECT.resolve("connection/src/main/rpc"))) {
            for (Path table : tables.toList()) {
                Pattern.compile("(?m)^write [a-z ]*\\d+ (\\w+)")
                        .matcher(Files.readString(table))
                        .results()
                        .forEach(found -> writing.add(found.group(1)));
            }
        }
        assertThat(implementing("org.virtloom.connection.calls", Call.class).stream()
                        .filter(OutcomeProbes.ALL::knows)
                        .map(Class::getSimpleName))
                .containsExactlyInAnyOrderElementsOf(writing);
    }

    private static List<Class<?>> implementing(String place, Class<?> type) {
        List<Class<?>> found = new ClassFileImporter()
                .importPackages(place).stream()
                        .filter(each -> each.isAssignableTo(type) && !each.isInterface())
                        .<Class<?>>map(JavaClass::reflect)
                        .toList();
        assertThat(found).isNotEmpty();
        return found;
    }
}
