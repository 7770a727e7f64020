package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.create.CloneMachine;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.operation.edit.GrowDisk;
import org.virtloom.connection.operation.power.WriteMemory;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.contract.OnEachDriver;

/** The safety checks of creating, cloning, editing and deleting also apply without a window. */
@Tag("creation")
class MachineRulesTest {
    @OnEachDriver
    void aDiskIsNotAddedOnAnImageThatAnotherMachineHasOrBuildsOn(Testbed bed) {
        TestHost host = bed.first();
        bed.succeed(MachineScenarios.cloning(bed, true));
        Domain other = host.define("other");
        Map.of("copy.qcow2", "image-in-use", "web.qcow2", "image-is-base").forEach((file, id) -> {
            EditMachine edit = MachineScenarios.edit(
                    host,
                    other,
                    domain -> domain.ensure("devices").addCopy(XmlParser.parse(TestHost.disk(host.path(file), "vdb"))));
            assertBlocked(bed, edit, id);
        });
        String free = host.image("free.qcow2");
        bed.succeed(MachineScenarios.edit(
                host, other, domain -> domain.ensure("devices").addCopy(XmlParser.parse(TestHost.disk(free, "vdb")))));
    }

    @OnEachDriver
    void anEditStopsAtSomeoneElsesChange(Testbed bed) {
        TestHost host = bed.first();
        Domain machine = host.define("web");
        EditMachine late = MachineScenarios.edit(host, machine, domain -> DomainSetting.TITLE.write(domain, "Late"));
        bed.succeed(MachineScenarios.edit(host, machine, domain -> DomainSetting.TITLE.write(domain, "Early")));
        assertThat(assertBlocked(bed, late, EditMachine.OVERTAKEN).detail()).contains("+", "Early");
    }

    @OnEachDriver
    void aDiskNeverShrinks(Testbed bed) {
        GrowDisk grow = MachineScenarios.grow(bed.first(), bed.first().start("web"));
        assertBlocked(
                bed, new GrowDisk(grow.host(), grow.machine(), grow.disk(), TestHost.DISK_BYTES / 2), "would-shrink");
    }

    @OnEachDriver
    void aMachineThatWasStartedSinceItWasSeenIsNeitherDeletedNorCloned(Testbed bed) {
        TestHost host = bed.first();
        CloneMachine clone = MachineScenarios.cloning(bed, true);
        Domain seen = host.machine("web");
        host.ask(new DomainStart(Refs.to(seen)));
        assertBlocked(bed, clone, "machine-started");
        assertBlocked(bed, new DeleteMachine(host.host(), seen, List.of()), "machine-started");
    }

    @OnEachDriver
    void theBaseOfALinkedCloneIsNotDeletedWithItsOriginal(Testbed bed) {
        TestHost host = bed.first();
        bed.succeed(MachineScenarios.cloning(bed, true));
        assertBlocked(
                bed,
                new DeleteMachine(host.host(), host.machine("web"), List.of(host.path("web.qcow2"))),
                "image-in-use");
    }

    @OnEachDriver
    void aNewMachineTakesNeitherANameNorADiskThatIsInUse(Testbed bed) {
        TestHost host = bed.first();
        host.define("web");
        Map.of(
                        host.xml("web", ""),
                        "name-taken",
                        host.xml("other", TestHost.disk(host.path("web.qcow2"), "vda")),
                        "image-in-use")
                .forEach((xml, id) -> assertBlocked(
                        bed,
                        new CreateMachine(host.host(), Blueprint.of(List.of(), xml, List.of(), List.of()), false),
                        id));
    }

    @OnEachDriver
    void memoryIsNeverWrittenOverADisk(Testbed bed) {
        TestHost host = bed.first();
        assertBlocked(
                bed,
                new WriteMemory(
                        host.host(), host.start("web"), new MemoryFile(host.path("web.qcow2")), Optional.empty()),
                "file-in-use");
    }

    @OnEachDriver
    void aFileThatWasThereIsNeverTakenForTheNewVolumeWhenAnAnswerIsLost(Testbed bed) {
        TestHost host = bed.first();
        CreateMachine create = MachineScenarios.create(bed);
        // A daemon's pool does not know a file that was created without libvirt.
        host.daemon()
                .ifPresentOrElse(
                        daemon -> daemon.qemuImg("create", "-f", "qcow2", host.path("new.qcow2"), "1M"),
                        () -> host.image("new.qcow2"));
        bed.cutAt(VolumeCreate.class, true, Duration.ofSeconds(6));
        assertThat(bed.run(create).kind()).isEqualTo(Outcome.Kind.FAILED);
        assertThat(host.files()).containsExactly("new.qcow2");
        assertThat(host.machines()).isEmpty();
    }

    /** Asserts that the operation changes nothing even with all warnings accepted, and that check and run agree. */
    private static Outcome<?> assertBlocked(Testbed bed, Operation<?, ?> operation, String id) {
        HostContents before = HostContents.of(bed);
        assertThat(bed.check(operation).obstacle(Accepted.ALL)).map(Finding::id).contains(id);
        Outcome<?> outcome = bed.run(operation, Accepted.ALL);
        assertThat(outcome.kind()).isEqualTo(Outcome.Kind.BLOCKED);
        assertThat(outcome.findings().get(0).id()).isEqualTo(id);
        assertThat(HostContents.of(bed).differences(before)).isEmpty();
        return outcome;
    }
}
