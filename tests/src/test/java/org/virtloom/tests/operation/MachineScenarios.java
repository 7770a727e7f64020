package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.operation.create.CloneMachine;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.operation.edit.ChangeTags;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.connection.operation.edit.GrowDisk;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.Ip;
import org.virtloom.model.network.NetworkMode;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Creating, cloning, editing and deleting machines. */
final class MachineScenarios {
    private MachineScenarios() {}

    static List<Scenario> all() {
        return List.of(
                Scenario.of("create: with a new disk, and start", MachineScenarios::create)
                        .checking(MachineScenarios::assertNoneIsTransient)
                        .alsoOnDaemon(),
                Scenario.of("create: with an upload", MachineScenarios::createWithUpload)
                        .failingAfter(VolumeUpload.class),
                Scenario.of("create: with a new pool and network", MachineScenarios::createOnEmptyHost),
                Scenario.of("clone: linked", bed -> cloning(bed, true)).alsoOnDaemon(),
                Scenario.of("clone: full", bed -> cloning(bed, false)),
                Scenario.of("edit: four values of a running machine", MachineScenarios::editFourValues)
                        .alsoOnDaemon(),
                Scenario.of("edit: a new disk", MachineScenarios::addDisk),
                Scenario.of(
                        "edit: a new name and title",
                        bed -> edit(bed.first(), bed.first().define("web"), domain -> {
                            DomainSetting.NAME.write(domain, "www");
                            DomainSetting.TITLE.write(domain, "Shop");
                        })),
                Scenario.of(
                        "edit: grow a disk",
                        bed -> grow(bed.first(), bed.first().define("web"))),
                Scenario.of(
                        "edit: grow a running disk",
                        bed -> grow(bed.first(), bed.first().start("web"))),
                Scenario.of(
                        "edit: tags",
                        bed -> new ChangeTags(
                                bed.first().host(), bed.first().start("web"), List.of(), List.of("shop"), List.of())),
                Scenario.of(
                                "delete: a running machine with its disk",
                                bed -> new DeleteMachine(
                                        bed.first().host(),
                                        bed.first().start("web"),
                                        List.of(bed.first().path("web.qcow2"))))
                        .alsoOnDaemon(),
                Scenario.of("delete: with two disks", MachineScenarios::deleteWithTwoDisks));
    }

    static CreateMachine create(Testbed bed) {
        TestHost host = bed.first();
        Step disk = new Step.Create(
                new NewVolume(TestHost.POOL, "new.qcow2", TestHost.DISK_BYTES, "qcow2"), Optional.empty());
        String path = host.path("new.qcow2");
        return new CreateMachine(
                host.host(),
                Blueprint.of(List.of(disk), host.xml("fresh", TestHost.disk(path, "vda")), List.of(path), List.of()),
                true);
    }

    static CloneMachine cloning(Testbed bed, boolean linked) {
        TestHost host = bed.first();
        CloneSource source = new Cloning(host.driver).survey(host.define("web")).join();
        return new CloneMachine(
                host.host(),
                new ClonePlan(source, "copy", linked, source.pools().get(0), Set.of("vda")));
    }

    static EditMachine edit(TestHost host, Domain machine, Mutation mutation) {
        return new EditMachine(
                host.host(),
                machine,
                Text.NONE,
                new Editing(host.driver).read(machine, true).join(),
                documents -> EditPlan.of(documents, Scope.BOTH, mutation));
    }

    static GrowDisk grow(TestHost host, Domain machine) {
        Device disk = Device.allOf(XmlParser.parseTrusted(host.ask(new DomainGetXml(Refs.to(machine), 0)))).stream()
                .filter(device -> device.kind() == DeviceKind.DISK)
                .findFirst()
                .orElseThrow();
        return new GrowDisk(host.host(), machine, disk, 2 * TestHost.DISK_BYTES);
    }

    private static CreateMachine createWithUpload(Testbed bed) {
        Step disc = new Step.Import(Samples.image(bed.localFile(new byte[] {1, 2, 3})), TestHost.POOL, "disc.iso");
        return new CreateMachine(
                bed.first().host(),
                Blueprint.of(List.of(disc), bed.first().xml("fresh", ""), List.of(), List.of()),
                false);
    }

    private static EditMachine editFourValues(Testbed bed) {
        return edit(bed.first(), bed.first().start("web"), domain -> {
            DomainSetting.TITLE.write(domain, "Shop");
            DomainSetting.DESCRIPTION.write(domain, "It sells things.");
            domain.ensure("vcpu").setAttribute("current", "2");
            domain.ensure("devices")
                    .addCopy(XmlParser.parse(
                            "<rng model='virtio'><backend model='random'>/dev/urandom</backend></rng>"));
        });
    }

    private static EditMachine addDisk(Testbed bed) {
        TestHost host = bed.first();
        Domain machine = host.start("web");
        Mutation disk = domain ->
                domain.ensure("devices").addCopy(XmlParser.parse(TestHost.disk(host.path("data.qcow2"), "vdb")));
        NewVolume volume = new NewVolume(TestHost.POOL, "data.qcow2", TestHost.DISK_BYTES, "qcow2");
        return new EditMachine(
                host.host(),
                machine,
                Text.NONE,
                new Editing(host.driver).read(machine, true).join(),
                documents -> EditPlan.of(documents, Scope.BOTH, disk).withVolume(Optional.of(volume)));
    }

    private static DeleteMachine deleteWithTwoDisks(Testbed bed) {
        TestHost host = bed.first();
        List<String> images = List.of(host.image("a.qcow2"), host.image("b.qcow2"));
        host.ask(new DomainDefine(
                host.xml("web", TestHost.disk(images.get(0), "vda") + TestHost.disk(images.get(1), "vdb")), 0));
        return new DeleteMachine(host.host(), host.machine("web"), images);
    }

    private static void assertNoneIsTransient(Testbed bed, Outcome<?> outcome) {
        assertThat(new Domains(bed.first().driver).list().join()).allMatch(Domain::persistent);
    }

    private static CreateMachine createOnEmptyHost(Testbed bed) {
        Subnet subnet = new Subnet(Ip.read("192.168.77.1").orElseThrow(), 24);
        List<Step> steps = List.of(
                new HostSetup.CreatePool("first", "/first"),
                new HostSetup.CreateNetwork(new NewNetwork("first", NetworkMode.NAT, "", List.of(subnet), true, "")));
        return new CreateMachine(
                bed.first().host(), Blueprint.of(steps, bed.first().xml("fresh", ""), List.of(), List.of()), true);
    }
}
