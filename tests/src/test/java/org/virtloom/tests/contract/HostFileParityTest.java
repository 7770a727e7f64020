package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.ListNetworks;
import org.virtloom.connection.calls.ListPools;
import org.virtloom.connection.calls.NetworkGetXml;
import org.virtloom.connection.calls.NetworkRef;
import org.virtloom.connection.calls.NodeGetInfo;
import org.virtloom.connection.calls.PoolGetXml;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Corpus;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** The built-in driver must read a host as libvirt's own test driver does. */
@LabTest
@Tag("contract")
class HostFileParityTest {
    @Test
    void theDefaultHostMatches(LabHost host) throws InputException {
        try (Driver ours = new Simulator(Scheduler.SYSTEM)
                        .open(LibvirtUri.parse("test:///default"), false)
                        .join();
                Driver libvirts = Drivers.open(host.testDriverUri("/default"))) {
            assertSameWorld(ours, libvirts);
            assertThat(new Domains(ours).list().join())
                    .isEqualTo(new Domains(libvirts).list().join());
            assertThat(ours.call(new ListNetworks(0)).join())
                    .isEqualTo(libvirts.call(new ListNetworks(0)).join());
            assertThat(ours.call(new ListPools(0)).join())
                    .isEqualTo(libvirts.call(new ListPools(0)).join());
            Domain domain = new Domains(ours).list().join().get(0);
            assertThat(outline(ours, domain)).isEqualTo(outline(libvirts, domain));
            NetworkGetXml network =
                    new NetworkGetXml(ours.call(new ListNetworks(0)).join().get(0), 0);
            assertThat(ours.call(network).join()).contains("virbr0", "192.168.122.1");
            assertThat(libvirts.call(network).join()).contains("virbr0", "192.168.122.1");
            PoolGetXml pool = new PoolGetXml(ours.call(new ListPools(0)).join().get(0), 0);
            assertThat(ours.call(pool).join()).contains("<path>/default-pool</path>", "107374182400");
            assertThat(libvirts.call(pool).join()).contains("<path>/default-pool</path>", "107374182400");
        }
    }

    // Newer daemons refuse some of these files, which name storage that libvirt has dropped.
    @ParameterizedTest
    @MethodSource
    void hostFilesMatch(Path file, @Lab.Installed LabHost host) throws IOException {
        Path readable = host.write("parity-" + file.getFileName(), Files.readString(file));
        try (Driver ours = Drivers.open("test://" + readable);
                Driver libvirts = Drivers.open(host.testDriverUri(readable.toString()))) {
            assertSameWorld(ours, libvirts);
        }
    }

    static Stream<Path> hostFilesMatch() {
        return Stream.concat(
                Stream.of(Lab.PROJECT.resolve("tests/src/test/resources/every-state.xml")),
                Corpus.files("nodes").stream());
    }

    private static void assertSameWorld(Driver ours, Driver libvirts) {
        assertThat(domains(ours)).containsExactlyInAnyOrderElementsOf(domains(libvirts));
        assertThat(ours.call(new NodeGetInfo()).join())
                .isEqualTo(libvirts.call(new NodeGetInfo()).join());
        assertThat(ours.call(new ListNetworks(0)).join().stream().map(NetworkRef::name))
                .containsExactlyInAnyOrderElementsOf(libvirts.call(new ListNetworks(0)).join().stream()
                        .map(NetworkRef::name)
                        .toList());
        assertThat(ours.call(new ListPools(0)).join().stream().map(PoolRef::name))
                .containsExactlyInAnyOrderElementsOf(libvirts.call(new ListPools(0)).join().stream()
                        .map(PoolRef::name)
                        .toList());
    }

    private static List<List<Object>> domains(Driver driver) {
        return new Domains(driver)
                .list().join().stream()
                        .map(domain -> {
                            DomainOutline outline = outline(driver, domain);
                            return List.<Object>of(
                                    domain.name(),
                                    domain.id(),
                                    domain.status(),
                                    domain.persistent(),
                                    domain.managedSave(),
                                    outline.title(),
                                    outline.vcpus(),
                                    outline.disks().size());
                        })
                        .toList();
    }

    private static DomainOutline outline(Driver driver, Domain domain) {
        try {
            return DomainOutline.of(XmlParser.parse(
                    new Domains(driver).xml(domain, Priority.USER).join()));
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }
}
