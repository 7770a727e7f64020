package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;

@LabTest
@Tag("transport")
class TransportsTest {
    private static final UUID MARKER = UUID.randomUUID();
    private static LabHost host;
    private static LabSsh ssh;

    @BeforeAll
    static void start(LabHost shared) throws IOException {
        host = shared;
        ssh = new LabSsh(host);
        host.define(DomainSamples.diskless("marker größe", MARKER));
    }

    @AfterAll
    static void stop() {
        host.discard(MARKER);
        ssh.close();
    }

    @BeforeEach
    void trustTheHost() throws IOException {
        ssh.trust("host");
    }

    @Test
    void theSameDaemonListsOverEveryTransport() {
        for (String uri : List.of(host.uri(), host.tcpUri(), ssh.netcatUri(), ssh.uri("&proxy=native"), ssh.uri(""))) {
            assertLists(Drivers.connect(uri, false));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"libvirt-sock", "virtqemud-sock"})
    void aPerUserDaemonIsFoundByItsSocket(String name, @TempDir Path home) throws IOException {
        Files.createSymbolicLink(Files.createDirectory(home.resolve("libvirt")).resolve(name), host.socket());
        Environment environment = Drivers.environment(home, Map.of("XDG_RUNTIME_DIR", home.toString()));
        assertThat(LocalSockets.probe(environment).map(LibvirtUri::toString)).contains("qemu:///session");
        assertLists(Drivers.connect("qemu:///session", false, environment));
    }

    @Test
    @LabTest(needsRoot = true)
    void aSystemDaemonIsFoundAndHasAReadOnlySocket() throws IOException {
        try (LabHost system = LabHost.startPrivileged()) {
            system.define(DomainSamples.diskless("marker größe", MARKER));
            Environment environment = Drivers.environment(system.folder(), Map.of());
            assertLists(Drivers.connect("qemu:///system", false, environment));
            Files.delete(system.socket());
            assertLists(Drivers.connect("qemu:///system", true, environment));
            assertThat(failureOf(Drivers.connect("qemu:///system", false, environment)))
                    .hasMessageContaining("No libvirt daemon is running here");
        }
    }

    @Test
    void aSocketNameIsNeverShellCode() throws IOException {
        Path odd = Files.createSymbolicLink(host.folder().resolve("it's $(x) `y` \"z\""), host.socket());
        assertLists(Drivers.connect(ssh.uri("&socket=" + odd), false));
    }

    @Test
    void eachSshFailureNamesItsCause() throws IOException {
        assertThat(failureOf(Drivers.connect(ssh.uri("&keyfile=" + ssh.strangersKey()), false)))
                .hasMessageContaining("refused the SSH login");
        assertThat(failureOf(Drivers.connect(ssh.uri("&socket=" + host.folder() + "/absent"), false)))
                .hasMessageContaining("no libvirt daemon answers there");
        assertThat(failureOf(Drivers.connect(ssh.netcatUri() + "&netcat=absent-netcat", false)))
                .hasMessageContaining("neither virt-ssh-helper nor netcat");
        ssh.trust("stranger");
        assertThat(failureOf(Drivers.connect(ssh.netcatUri() + "&no_verify=1", false)))
                .hasMessageContaining("has changed");
        ssh.forgetHost();
        assertThat(failureOf(Drivers.connect(ssh.netcatUri(), false))).hasMessageContaining("not yet trusted");
        assertLists(Drivers.connect(ssh.netcatUri() + "&no_verify=1", false));
    }

    @Test
    void closingEndsTheSshChild() {
        Supplier<Long> children = () -> ProcessHandle.current()
                .children()
                .filter(child -> child.info().command().orElse("").endsWith("/ssh"))
                .count();
        Driver driver = Drivers.open(ssh.netcatUri());
        assertThat(children.get()).isPositive();
        driver.close();
        eventually(() -> assertThat(children.get()).isZero());
    }

    @Test
    void aDriverThatTheDaemonLacksIsRefusedInLibvirtsWords() {
        assertThat(failureOf(Drivers.connect(host.tcpUri().replace("qemu", "nosuch"), false)))
                .isInstanceOf(LibvirtException.class)
                .hasMessageContaining("nosuch:///session");
    }

    private static void assertLists(CompletableFuture<Driver> opening) {
        try (Driver driver = opening.join()) {
            assertThat(Drivers.domainNames(driver)).contains("marker größe");
        }
    }
}
