package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.virtloom.connection.Connector;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.ListCheckpoints;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.QueuedJob;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** How every operation behaves while its host is unreachable, beyond the single cuts of {@link LostLinkTest}. */
@Tag("faults")
@ExtendWith(Testbeds.class)
class OperationTest {
    private static final Duration FOR_GOOD = Duration.ofDays(365);

    @Test
    void whenTheHostStaysAwayNothingIsUndoneAndWhatMayExistIsNamed(Testbed bed) {
        CreateMachine create = MachineScenarios.create(bed.givingUpAfter(Duration.ofMinutes(1)));
        bed.cutAt(DomainDefine.class, true, FOR_GOOD);
        Outcome<UUID> outcome = bed.run(create);
        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.UNKNOWN);
        assertThat(outcome.leftovers()).containsExactly("fresh", "images/new.qcow2");
        assertThat(outcome.text().toString()).contains("could not be asked", "fresh, images/new.qcow2");
        assertThat(bed.first().machines()).containsExactly("fresh");
        assertThat(bed.first().files()).containsExactly("new.qcow2");
    }

    @Test
    void aChangeThatHasBegunWaitsForHoursAndThenGoesOn(Testbed bed) {
        CreateMachine create = MachineScenarios.create(bed);
        bed.cutAt(VolumeCreate.class, true, Duration.ofHours(2));
        assertThat(bed.succeed(create).text().toString())
                .contains("answer was lost, but the change was made", "Created and started");
        assertThat(bed.first().machine("fresh").state()).isEqualTo(DomainState.RUNNING);
    }

    @Test
    void aRequestThatHasNotBegunDoesNotComeTrueHoursLater(Testbed bed) {
        ChangePower forceOff = new ChangePower(bed.first().host(), bed.first().start("web"), LifecycleAction.FORCE_OFF);
        bed.cutAt(DomainLookup.class, false, Duration.ofHours(2));
        assertThat(bed.run(forceOff).kind()).isEqualTo(Outcome.Kind.FAILED);
        bed.awaitThat(() -> forceOff.host().state().is(ConnectionState.CONNECTED));
        assertThat(bed.calls()).noneMatch(DomainDestroy.class::isInstance);
        assertThat(bed.first().machine("web").state()).isEqualTo(DomainState.RUNNING);
    }

    @Test
    void theUserCanStopWaiting(Testbed bed) {
        ChangePower pause = new ChangePower(bed.first().host(), bed.first().start("web"), LifecycleAction.PAUSE);
        bed.cutAt(DomainSuspend.class, true, FOR_GOOD);
        Job<Done> job = pause.run(Accepted.NONE);
        Waits.await().until(job::isWaitingForHost);
        assertThat(job.actions()).map(Job.Action::id).containsExactly("stop-waiting");
        job.actions().get(0).run().run();
        assertThat(bed.await(job.outcome()).kind()).isEqualTo(Outcome.Kind.UNKNOWN);
    }

    @Test
    void whatWasCheckedBeforeAnOutageIsCheckedAgain(Testbed bed) {
        TestHost host = bed.first();
        DeleteMachine delete = new DeleteMachine(host.host(), host.define("web"), List.of(host.path("web.qcow2")));
        // By then the images have been surveyed.
        bed.cutAt(ListCheckpoints.class, false, FOR_GOOD);
        Job<Done> job = delete.run(Accepted.ALL);
        Waits.await().until(job::isWaitingForHost);
        host.ask(new DomainDefine(host.xml("heir", TestHost.disk(host.path("web.qcow2"), "vda")), 0));
        host.mendLink();
        assertThat(bed.await(job.outcome()).findings()).map(Finding::id).containsExactly("image-in-use");
        assertThat(host.machines()).containsExactlyInAnyOrder("web", "heir");
    }

    @Test
    void anImageThatComesIntoUseDuringAnOutageIsNotDeleted(Testbed bed) {
        TestHost host = bed.first();
        List<String> images = List.of(host.image("a.qcow2"), host.image("b.qcow2"));
        host.ask(new DomainDefine(
                host.xml("web", TestHost.disk(images.get(0), "vda") + TestHost.disk(images.get(1), "vdb")), 0));
        bed.cutAt(VolumeDelete.class, true, FOR_GOOD);
        Job<Done> job = new DeleteMachine(host.host(), host.machine("web"), images).run(Accepted.ALL);
        Waits.await().until(job::isWaitingForHost);
        host.ask(new DomainDefine(host.xml("heir", TestHost.disk(images.get(1), "vda")), 0));
        host.mendLink();
        Outcome<Done> outcome = bed.await(job.outcome());
        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.PARTLY_DONE);
        assertThat(outcome.leftovers()).containsExactly(images.get(1));
        assertThat(host.files()).containsExactly("b.qcow2");
    }

    @Test
    void someoneElsesChangeDuringAnOutageIsNotTakenForOurs(Testbed bed) {
        TestHost host = bed.first();
        Domain machine = host.define("web");
        EditMachine edit = MachineScenarios.edit(host, machine, domain -> DomainSetting.TITLE.write(domain, "Ours"));
        bed.cutAt(DomainDefine.class, false, FOR_GOOD);
        Job<EditOutcome> job = edit.run(Accepted.NONE);
        Waits.await().until(job::isWaitingForHost);
        host.ask(new DomainDefine(
                edit.seen().saved().orElseThrow().replace("</name>", "</name><description>Theirs</description>"), 0));
        host.mendLink();
        assertThat(bed.await(job.outcome()).kind()).isEqualTo(Outcome.Kind.UNKNOWN);
    }

    @Test
    @LabTest
    void aStartThatIsStillUnderWayIsWaitedFor(LabHost daemon) throws IOException, InputException {
        UUID uuid = UUID.randomUUID();
        try (CuttingRelay relay = new CuttingRelay(daemon);
                UnattendedHost host = new UnattendedHost(
                        "lab",
                        new Connector(),
                        Drivers.endpoint(relay.uri(), false, Drivers.environment(daemon.folder(), Map.of())),
                        Optional.empty())) {
            relay.cutAt(new DomainStart(Refs.to(uuid)).procedure(), call -> true, CuttingRelay.Moment.DURING, false);
            Blueprint blueprint = Blueprint.of(List.of(), DomainSamples.diskless("hasty", uuid), List.of(), List.of());
            Outcome<UUID> outcome = new CreateMachine(host.connected().join(), blueprint, true)
                    .run(Accepted.NONE)
                    .outcome()
                    .join();
            assertThat(relay.hasCut()).isTrue();
            // A daemon may drop a call whose client has gone before it began.
            assertThat(outcome.kind()).isIn(Outcome.Kind.SUCCEEDED, Outcome.Kind.FAILED);
            assertThat(daemon.virsh("list", "--persistent", "--name").contains("hasty"))
                    .isEqualTo(outcome.isSuccess());
            assertThat(daemon.virsh("list", "--all", "--name").contains("hasty"))
                    .isEqualTo(outcome.isSuccess());
        } finally {
            daemon.discard(uuid);
        }
    }

    @Test
    void aQueuedJobThatIsCancelledNeverRuns(Testbed bed) {
        TestHost host = bed.first();
        List<QueuedJob<Done>> jobs = Stream.of("a", "b", "c")
                .map(name ->
                        new ChangePower(host.host(), host.define(name), LifecycleAction.START).queue(Accepted.NONE))
                .toList();
        jobs.get(1).job().cancel();
        QueuedJob.runAll(jobs, 1);
        assertThat(jobs)
                .map(queued -> bed.await(queued.job().outcome()).kind())
                .containsExactly(Outcome.Kind.SUCCEEDED, Outcome.Kind.CANCELLED, Outcome.Kind.SUCCEEDED);
        assertThat(host.machine("b").state()).isEqualTo(DomainState.SHUT_OFF);
    }
}
