package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.operation.fix.FixOperations;
import org.virtloom.connection.operation.migrate.Migration;
import org.virtloom.connection.operation.migrate.MoveDisks;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.tests.cli.Cli;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;

/** Machines that are shut off move between real daemons, verified with qemu-img and virsh. */
@LabTest
@Tag("migration")
class ColdMoveTest {
    private static final int FINISH = 306;

    @TempDir
    Path home;

    /** System daemons each have a /var/lib of their own, so the same paths are different files. */
    @Test
    void aSystemHostsChainVariablesAndTpmGoThereAndBack() {
        try (LabHost east = LabHost.startPrivileged();
                LabHost west = LabHost.startPrivileged()) {
            String images = "/var/lib/libvirt/images";
            for (LabHost host : List.of(east, west)) {
                host.virsh(
                        "pool-define-as default dir --target " + images + "; pool-build default; pool-start default");
            }
            Path eastFiles = east.folder().resolve("var/lib/libvirt");
            Path westFiles = west.folder().resolve("var/lib/libvirt");
            Path disk = eastFiles.resolve("images/win.qcow2");
            Commands.output(
                    "truncate",
                    "-s",
                    "8G",
                    eastFiles.resolve("images/golden.raw").toString());
            write(east, eastFiles.resolve("images/golden.raw"), "raw", 5, "7G");
            east.qemuImg("create", "-f", "qcow2", "-b", "golden.raw", "-F", "raw", disk.toString());
            write(east, disk, "qcow2", 6, "0");
            UUID uuid = UUID.randomUUID();
            east.define(withUefiAndTpm(uuid));
            startNetwork(east, "lan");
            startNetwork(west, "office");
            east.virsh("pool-refresh", "default");
            east.virsh("start", "win", "--paused");
            east.virsh("destroy win; autostart win");
            String variables = "qemu/nvram/win_VARS.fd";
            String tpm = "swtpm/" + uuid + "/tpm2/tpm2-00.permall";

            Commands.Result unmapped = migrate(east, west, "win");
            assertThat(unmapped.status()).as(unmapped.toString()).isEqualTo(3);
            assertThat(unmapped.err()).contains("network-missing", "--network lan=NAME");
            assertMoved(migrate(east, west, "win", "--network", "lan=office"));

            assertThat(east.virsh("list", "--all", "--name")).isEmpty();
            assertThat(west.virsh("list", "--all", "--autostart", "--name")).isEqualTo("win");
            assertThat(westFiles.resolve(variables)).hasSameBinaryContentAs(eastFiles.resolve(variables));
            assertThat(westFiles.resolve(tpm)).hasSameBinaryContentAs(eastFiles.resolve(tpm));
            Path base = westFiles.resolve("images/win-golden.raw");
            assertThat(Long.parseLong(Commands.output("stat", "-c", "%b", base.toString())))
                    .as("blocks")
                    .isLessThan(8192);
            Commands.output(
                    "cmp",
                    base.toString(),
                    eastFiles.resolve("images/golden.raw").toString());
            west.virsh("start", "win", "--paused");
            assertThat(west.virsh("dumpxml", "win")).contains(images + "/win-golden.raw", "network='office'");
            west.virsh("destroy", "win");
            // qemu-io fails when it reads another pattern.
            west.inNamespaces("qemu-io -c 'read -P 6 0 64k' -c 'read -P 5 7G 64k' -c 'write -P 7 0 64k' " + images
                    + "/win.qcow2");

            assertMoved(migrate(west, east, "win", "--replace-old-copy", "--delete-old-copy"));

            assertThat(eastFiles.resolve("images").toFile().list())
                    .containsExactlyInAnyOrder("win.qcow2", "golden.raw");
            assertThat(westFiles.resolve("images")).isEmptyDirectory();
            assertThat(List.of(westFiles.resolve(variables), westFiles.resolve(tpm)))
                    .allSatisfy(file -> assertThat(file).doesNotExist());
            east.virsh("start", "win", "--paused");
            assertThat(east.virsh("dumpxml", "win")).contains("network='lan'", "/" + variables);
            east.virsh("destroy", "win");
            east.inNamespaces("qemu-io -r -c 'read -P 7 0 64k' -c 'read -P 5 7G 64k' " + images + "/win.qcow2");
        }
    }

    @OnEachLibvirt
    void aDiskMovesToAnotherPoolWithItsSnapshots(LabHost host) {
        Path pool = host.folder().resolve("other pool");
        host.virsh("pool-create-as", "other", "dir", "--target", pool.toString(), "--build");
        try (DiskGuest guest = new DiskGuest(host, "pooled");
                Testbed bed = Testbed.on(List.of(() -> host))) {
            guest.write(0, 1);
            guest.virsh("snapshot-create-as", "inside");
            guest.write(0, 2);
            guest.virsh("snapshot-create-as", "outside", "--disk-only");
            guest.write(1, 3);
            List<Integer> data = guest.read();

            bed.succeed(new MoveDisks(bed.first().host(), bed.first().machine("pooled"), Set.of("vda"), "other", true));

            assertThat(guest.folder()).isEmptyDirectory();
            assertThat(guest.activeImage()).hasParent(pool);
            assertThat(guest.read()).isEqualTo(data);
            assertThat(guest.read(pool.resolve("base.qcow2").toString(), "-l", "snapshot.name=inside")
                            .get(0))
                    .isEqualTo(1);
            assertThat(guest.virsh("snapshot-dumpxml", "inside") + guest.virsh("snapshot-dumpxml", "outside"))
                    .doesNotContain(guest.folder().toString());
            assertThat(guest.virsh("snapshot-current", "--name")).isEqualTo("outside");
            guest.virsh("start");
        }
    }

    @Test
    void snapshotsFollowALiveMoveOnSharedStorageAndStayWithOneThatFails(LabHost east) throws IOException {
        try (LabHost west = LabHost.start();
                DiskGuest guest = new DiskGuest(east, "shared")) {
            guest.virsh("start");
            guest.write(0, 1);
            guest.virsh("snapshot-create-as", "monday");
            guest.write(0, 2);

            Commands.Result refused = migrate(east, west, "shared");
            assertThat(refused.err()).as(refused.toString()).contains("shared stayed on", "Unsafe migration");
            assertThat(guest.virsh("snapshot-current", "--name")).isEqualTo("monday");
            assertThat(west.virsh("list", "--all", "--name")).isEmpty();

            try (CuttingRelay relay = new CuttingRelay(west)) {
                relay.cutAt(FINISH, call -> true, CuttingRelay.Moment.BEFORE, false);
                Commands.Result cut = Cli.run(
                        home,
                        "migrate",
                        "-c",
                        east.tcpUri(),
                        "--to",
                        relay.uri(),
                        "shared",
                        "--unsafe",
                        "--accept",
                        "all");
                assertThat(cut.err()).as(cut.toString()).contains("shared stayed on");
            }
            assertThat(List.of(guest.virsh("domstate"), guest.virsh("snapshot-current", "--name")))
                    .containsExactly("running", "monday");
            assertThat(west.virsh("list", "--all", "--name")).isEmpty();

            assertMoved(migrate(east, west, "shared", "--unsafe", "--accept", "all", "--address", "127.0.0.1"));
            assertThat(west.virsh("dumpxml", "--inactive", "shared")).doesNotContain("<title>");
            assertThat(east.virsh("list", "--all", "--name")).doesNotContain("shared");
            west.virsh("snapshot-revert shared monday; destroy shared");
            assertThat(guest.read(guest.disk().toString()).get(0)).isEqualTo(1);
        }
    }

    @Test
    void aCpuThatTheDestinationLacksGivesWayToOneThatBothHostsRun(LabHost east) {
        try (LabHost west = LabHost.start();
                Testbed bed = Testbed.on(List.of(() -> east, () -> west))) {
            bed.first()
                    .ask(new DomainDefine(
                            bed.first()
                                    .xml("picky", "")
                                    .replace(
                                            "<devices>",
                                            "<cpu check='full'><model>Icelake-Server</model></cpu><devices>"),
                            0));
            Domain machine = bed.first().machine("picky");
            Migration move = MigrationScenarios.proposed(bed, machine);
            Fix fix = bed.check(move).findings().stream()
                    .filter(finding -> finding.id().equals("cpu-unfit"))
                    .flatMap(finding -> finding.fix().stream())
                    .findFirst()
                    .orElseThrow();

            bed.await(bed.first()
                            .host()
                            .read(new FixOperations(bed.first().host(), machine).of(Fix.Change.USE_CPU, fix)))
                    .forEach(bed::succeed);

            assertThat(bed.run(move).kind()).isEqualTo(Outcome.Kind.SUCCEEDED);
            west.virsh("start", "picky");
            assertThat(west.virsh("dumpxml", "--inactive", "picky")).contains(">" + fix.subject() + "</model>");
        }
    }

    private Commands.Result migrate(LabHost from, LabHost to, String... arguments) {
        return Cli.run(
                home,
                Stream.concat(Stream.of("migrate", "-c", from.uri(), "--to", to.uri()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    private static void assertMoved(Commands.Result result) {
        assertThat(result.status()).as(result.toString()).isZero();
    }

    private static void startNetwork(LabHost host, String name) {
        host.virsh(
                "net-create",
                host.write("net.xml", "<network><name>%s</name></network>".formatted(name))
                        .toString());
    }

    private static void write(LabHost host, Path image, String format, int value, String offset) {
        Commands.output(host.asOwner(List.of(
                "qemu-io", "-f", format, "-c", "write -P %d %s 64k".formatted(value, offset), image.toString())));
    }

    private static String withUefiAndTpm(UUID uuid) {
        return """
                    <domain type='qemu'><name>win</name><uuid>%s</uuid><memory unit='MiB'>64</memory>
                      <os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type></os><features><acpi/></features>
                      <devices>
                        <disk type='volume'><driver type='qcow2'/><source pool='default' volume='win.qcow2'/><target dev='vda'/></disk>
                        <interface type='network'><source network='lan'/></interface>%s
                      </devices>
                    </domain>""".formatted(uuid, LabTpm.device(""));
    }
}
