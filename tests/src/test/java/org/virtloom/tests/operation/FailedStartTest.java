package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.power.ShutDownMachine;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** The causes of a failed start and their fixes, on a system daemon that has a network namespace of its own. */
@LabTest(needsRoot = true)
@Tag("lifecycle")
class FailedStartTest {
    private static LabHost daemon;
    private final Testbed bed = Testbed.on(List.of(() -> daemon));

    @BeforeAll
    static void startDaemon() {
        daemon = LabHost.startPrivileged();
    }

    @AfterAll
    static void stopDaemon() {
        daemon.close();
    }

    @AfterEach
    void cleanUp() {
        bed.close();
    }

    @Test
    void allCausesAreFoundAtOnceAndTheirFixesLetItStart() {
        TestHost host = bed.first();
        daemon.virsh(
                "net-define",
                daemon.write("stopped.xml", "<network><name>stopped</name><bridge name='stopped0'/></network>")
                        .toString());
        host.image("web.qcow2");
        daemon.virsh("pool-destroy", TestHost.POOL);
        Domain web = define("<interface type='network'><source network='stopped'/></interface>"
                + "<disk type='volume'><driver type='qcow2'/><source pool='images' volume='web.qcow2'/><target dev='vda'/></disk>"
                + drive(daemon.folder() + "/gone/a.iso"));

        List<Fix> fixes = failToStart(web);

        assertThat(fixes)
                .containsExactlyInAnyOrder(
                        Fix.Change.START_NETWORK.of("stopped"),
                        Fix.Change.START_POOL.of("images"),
                        Fix.Change.EJECT.of("hdc"));
        fixAndStart(web, fixes);
    }

    @Test
    void aMissingDefaultNetworkIsCreated() {
        Domain web = define("<interface type='network'><source network='default'/></interface>");

        List<Fix> fixes = failToStart(web);

        assertThat(fixes).containsExactly(Fix.Change.CREATE_DEFAULT_NETWORK.of("default"));
        fixAndStart(web, fixes);
        assertThat(daemon.virsh("net-dumpxml", "default")).contains("mode='nat'", "192.168.122.1");
        assertThat(daemon.virsh("net-list", "--autostart", "--name")).contains("default");
    }

    @Test
    void aSavedStateIsBlamedOnlyWhenNothingElseIsWrong() throws IOException {
        TestHost host = bed.first();
        Domain web = host.start("web");
        daemon.virsh("managedsave", "web");
        Path disk = Path.of(host.path("web.qcow2"));
        Path away = Files.move(disk, disk.resolveSibling("away"));
        assertThat(bed.run(start(web)).findings())
                .singleElement()
                .matches(finding ->
                        finding.id().equals("disk-missing") && finding.fix().isEmpty());

        Files.move(away, disk);
        try (Stream<Path> saved = Files.walk(daemon.folder())) {
            // libvirt itself discards a file whose header is damaged, but not one that is cut short.
            Path file =
                    saved.filter(each -> each.endsWith("web.save")).findFirst().orElseThrow();
            Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) (Files.size(file) * 3 / 4)));
        }
        List<Fix> fixes = failToStart(web);

        assertThat(fixes).containsExactly(Fix.Change.DISCARD_SAVED_STATE.of());
        fixAndStart(web, fixes);
    }

    @Test
    void aGuestThatIgnoresTheShutdownIsLeftRunningUntilTheUserForcesIt() {
        Domain web = bed.first().start("web");

        Outcome<Done> outcome = bed.run(new ShutDownMachine(bed.first().host(), web, true));

        Samples.assertEnds(outcome, Outcome.Kind.PARTLY_DONE, "did not shut down within 3 minutes");
        assertThat(bed.first().machine("web").id()).isEqualTo(web.id());
        fixAndStart(web, fixesOf(outcome));
        assertThat(bed.first().machine("web").id()).isNotEqualTo(web.id());
    }

    @Test
    void aCancelledShutdownStartsNothing() {
        Domain web = bed.first().start("web");
        Job<Done> job = new ShutDownMachine(bed.first().host(), web, true).run(Accepted.NONE);

        Operator.of(bed, web).press(job, "cancel-shutdown");
        daemon.virsh("destroy", "web");

        Samples.assertEnds(bed.await(job.outcome()), Outcome.Kind.PARTLY_DONE, "will not be started again");
        assertThat(daemon.virsh("domstate", "web")).isEqualTo("shut off");
    }

    private Domain define(String devices) {
        bed.first().ask(new DomainDefine(bed.first().xml("web", devices), 0));
        return bed.first().machine("web");
    }

    private static String drive(String image) {
        return "<disk type='file' device='cdrom'><source file='%s'/><target dev='hdc' bus='ide'/></disk>"
                .formatted(image);
    }

    private ChangePower start(Domain machine) {
        return new ChangePower(bed.first().host(), machine, LifecycleAction.START);
    }

    private List<Fix> failToStart(Domain machine) {
        Outcome<Done> outcome = bed.run(start(machine));
        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.FAILED);
        return fixesOf(outcome);
    }

    private static List<Fix> fixesOf(Outcome<?> outcome) {
        return outcome.findings().stream()
                .map(finding -> finding.fix().orElseThrow())
                .toList();
    }

    private void fixAndStart(Domain machine, List<Fix> fixes) {
        fixes.forEach(fix -> FixOperationsTest.make(bed, machine, fix));
        bed.succeed(start(machine));
        assertThat(daemon.virsh("domstate", machine.name())).isEqualTo("running");
    }
}
