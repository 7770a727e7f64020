package org.virtloom.connection.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.uri.LibvirtUri;

@Tag("simulator")
class HostFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <domain/>                                                                     | a host file starts with <node>
            <node><domain></node>                                                         | line 1:
            <node><memory>lots</memory></node>                                            | <memory> must be a whole number
            <node><domain/></node>                                                        | has no name
            <node><domain><name>a</name><uuid>1</uuid></domain></node>                    | is not a UUID
            <node><domain><name>a</name></domain><domain><name>a</name></domain></node>   | two domains
            <node><domain file="absent.xml"/></node>                                      | absent.xml: no such file
            """)
    void aBadFileIsNamedWithItsFault(String xml, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("host.xml"), xml);
        assertThatThrownBy(() -> open(file))
                .cause()
                .isInstanceOf(ConnectionException.class)
                .hasMessageStartingWith(file + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void aDomainCanStandInAFileOfItsOwn() throws IOException {
        Files.writeString(folder.resolve("one.xml"), "<domain><name>größe</name></domain>", StandardCharsets.UTF_16);
        try (Driver driver =
                open(Files.writeString(folder.resolve("host.xml"), "<node><domain file='one.xml'/></node>"))) {
            assertThat(new Domains(driver).list().join())
                    .extracting(Domain::name)
                    .containsExactly("größe");
        }
    }

    @Test
    void theDemoHasThreeHostsWithMachinesInSeveralStates() {
        Simulator simulator = new Simulator(Scheduler.SYSTEM);
        assertThat(Simulator.demoHosts())
                .hasSize(3)
                .allSatisfy(uri -> assertThat(
                                new Domains(simulator.open(uri, false).join())
                                        .list()
                                        .join())
                        .hasSizeGreaterThan(5)
                        .extracting(Domain::state)
                        .contains(DomainState.RUNNING, DomainState.SHUT_OFF));
    }

    private static Driver open(Path file) {
        return new Simulator(Scheduler.SYSTEM)
                .open(LibvirtUri.local("test", file.toString()), false)
                .join();
    }
}
