package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.operation.TestHost;

/** {@code snapshot} on a real daemon, verified with virsh and qemu-img. */
@Tag("cli")
@Tag("snapshots")
class SnapshotCommandTest {
    @TempDir
    Path home;

    @OnEachLibvirt
    void itTakesOneOfTheNamedMachineAndPrunesOnlyItsOwn(LabHost host) {
        try (DiskGuest guest = new DiskGuest(host, "nightly");
                DiskGuest other = new DiskGuest(host, "nightly-2")) {
            guest.virsh("snapshot-create-as", "mine");
            assertThat(snapshot(host, "nightly").out())
                    .isEqualToIgnoringNewLines("nightly: The snapshot auto-1 was taken.");
            guest.write(0, 5);
            assertThat(snapshot(host, "nightly", "--keep", "2").status()).isZero();

            Commands.Result checked = snapshot(host, "nightly", "--keep", "2", "--check");
            assertThat(checked.status()).isZero();
            assertThat(checked.out())
                    .contains("Take auto-3 (Internal)", "Delete auto-1")
                    .doesNotContain("auto-2", "mine");
            assertThat(names(guest)).containsExactly("auto-1", "auto-2", "mine");

            Commands.Result pruned = snapshot(host, "nightly", "--keep", "2", "--json");
            assertThat(Cli.byName(pruned).get("nightly").get("outcome").getAsString())
                    .isEqualTo("succeeded");
            assertThat(names(guest)).containsExactly("auto-2", "auto-3", "mine");
            assertThat(guest.read(guest.disk().toString(), "-l", "snapshot.name=auto-2")
                            .get(0))
                    .isEqualTo(5);
            assertThat(names(other)).isEmpty();
        }
    }

    @Test
    void aMachineThatACheckStopsDoesNotHoldUpTheOthers() throws IOException {
        String domain =
                "<domain type='test'><name>%s</name><memory>65536</memory><test:runstate>5</test:runstate><devices>%s</devices></domain>";
        String uri = "test://"
                + Files.writeString(
                        home.resolve("host.xml"),
                        "<node xmlns:test='http://libvirt.org/schemas/domain/test/1.0'>" + domain.formatted("web-1", "")
                                + domain.formatted("web-2", TestHost.disk("/images/web.qcow2", "vda")) + "</node>");

        Commands.Result both = Cli.run(home, "snapshot", "-c", uri, "name:web");
        assertThat(both.status()).as(both.toString()).isOne();
        assertThat(both.out()).contains("web-2: The snapshot auto-1 was taken.");
        assertThat(both.err()).contains("web-1", "snapshot-kind");
        assertThat(Cli.run(home, "snapshot", "-c", uri, "web-1", "--accept", "all")
                        .status())
                .isEqualTo(3);
    }

    @Test
    void aWrongCommandLineOrAQueryWithoutAMatchFails() {
        assertThat(Cli.run(home, "snapshot", "-c", "test:///default", "test", "--keep", "0")
                        .status())
                .isEqualTo(2);
        assertThat(Cli.run(home, "snapshot", "-c", "test:///default").status()).isEqualTo(2);
        assertThat(Cli.run(home, "snapshot", "-c", "test:///default", "tes").status())
                .isOne();
        assertThat(Cli.run(home, "snapshot", "-c", "test:///default", " ").err())
                .contains("The query is empty");
    }

    private Commands.Result snapshot(LabHost host, String... arguments) {
        return Cli.run(
                home,
                Stream.concat(Stream.of("snapshot", "-c", host.uri()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    private static List<String> names(DiskGuest guest) {
        return guest.virsh("snapshot-list", "--name").lines().sorted().toList();
    }
}
