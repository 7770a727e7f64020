package org.virtloom.model.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.device.Capabilities;
import org.virtloom.model.device.DeviceDefaults;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DiskBuses;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.HostDevice;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("devices")
class NewDevicesTest {
    private static final Capabilities SILENT =
            new Capabilities(XmlParser.newElement("none"), XmlParser.newElement("none"));
    private static final String VIRTIO_DISK = "<disk device='disk'><target dev='vda' bus='virtio'/></disk>";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            q35 | ""                          | ""                  | virtio | sata | virtio
            q35 | <clock offset='localtime'/> | ""                  | sata   | sata | e1000e
            q35 | <clock offset='localtime'/> | sata virtio         | virtio | sata | virtio
            q35 | ""                          | sata                | sata   | sata | e1000e
            q35 | ""                          | usb scsi            | scsi   | sata | e1000e
            pc  | ""                          | ide                 | ide    | ide  | e1000
            pc  | ""                          | ide ide ide ide     | sata   | sata | e1000
            """)
    void theyFollowTheSystemAndThePresentDevices(
            String type, String more, String buses, String disk, String drive, String model) {
        XmlElement domain = machine(
                type,
                more,
                Stream.of(buses.split(" "))
                        .filter(bus -> !bus.isEmpty())
                        .map("<disk device='disk'><target dev='x' bus='%s'/></disk>"::formatted)
                        .collect(Collectors.joining()));
        assertThat(new DiskBuses(domain, SILENT).proposedFor("disk")).isEqualTo(disk);
        assertThat(new DiskBuses(domain, SILENT).proposedFor("cdrom")).isEqualTo(drive);
        assertThat(DeviceSetting.NIC_MODEL.read(new DeviceDefaults(domain, SILENT).nic(List.of())))
                .isEqualTo(model);
    }

    @Test
    void anInterfaceGoesOnANetworkThatRuns() {
        XmlElement domain = machine("q35", "", "<interface type='network'><source network='lan'/></interface>");
        Function<List<String>, String> proposed = running -> {
            DomainOutline.Nic nic = DomainOutline.nic(new DeviceDefaults(domain, SILENT).nic(running));
            return nic.type() + " " + nic.source();
        };
        assertThat(proposed.apply(List.of("default", "lan"))).isEqualTo("network lan");
        assertThat(proposed.apply(List.of("dmz", "default"))).isEqualTo("network default");
        assertThat(proposed.apply(List.of("dmz"))).isEqualTo("network dmz");
        assertThat(proposed.apply(List.of())).isEqualTo("user ");
    }

    @Test
    void aFolderWaitsForTheSharedMemoryThatItBrings() throws InputException {
        XmlElement folder = XmlParser.parseTrusted(DeviceKind.SHARED_FOLDER.template());
        EditPlan first = whileRunning(machine("q35", "", ""), Mutation.addDevice(folder));
        assertThat(first.steps()).isEmpty();
        String saved = first.saved().orElseThrow().after();
        assertThat(saved).contains("memfd", "shared");
        EditPlan second = whileRunning(XmlParser.parseTrusted(saved), Mutation.addDevice(folder));
        assertThat(second.steps()).hasSize(1);
        assertThat(second.needsRestart()).isFalse();
        assertThat(whileRunning(
                                machine("q35", "<memoryBacking><hugepages/></memoryBacking>", ""),
                                Mutation.addDevice(folder))
                        .diff())
                .contains("shared")
                .doesNotContain("memfd");
    }

    @Test
    void aFirstScsiDiskIsPluggedInAfterItsController() throws InputException {
        XmlElement disk = Disks.create("disk", "scsi", "sda", Disks.Source.file("/a"), "raw");
        assertThat(whileRunning(machine("q35", "", VIRTIO_DISK), Mutation.addDevice(disk))
                        .steps())
                .map(step -> ((LiveStep.OnDevice) step).xml())
                .satisfiesExactly(
                        xml -> assertThat(xml).contains("virtio-scsi"),
                        xml -> assertThat(xml).startsWith("<disk"));
    }

    @Test
    void removingAForwardLeavesTheOthersAndNeverOpensAllPorts() {
        XmlElement nic = XmlParser.parseTrusted("""
                <interface type='user'><portForward proto='tcp'>
                <range start='80'/><range start='5000' end='5009' to='6000'/><range start='5005' exclude='yes'/>
                </portForward><portForward proto='udp' address='::1'/></interface>""");
        List<PortForward> all = PortForward.allOf(nic);
        assertThat(all)
                .map(forward -> forward.words().toString())
                .containsExactly("TCP *:80 → 80", "TCP *:5000–5009 → 6000–6009", "UDP, all ports of [::1]");
        assertThat(all)
                .filteredOn(PortForward.of("tcp", "127.0.0.1", 5003, 1)::clashesWith)
                .containsExactly(all.get(1));
        for (int index = 0; index < all.size(); index++) {
            all.get(index).removeFrom(nic);
            assertThat(PortForward.allOf(nic)).isEqualTo(all.subList(index + 1, all.size()));
        }
    }

    @Test
    void aMediatedDeviceIsFoundByItsUuidOrItsName() {
        String uuid = "4b20d080-1b54-4048-85b3-a6a62d165c01";
        List<XmlElement> host = List.of(XmlParser.parseTrusted("<device><name>mdev_" + uuid.replace('-', '_')
                + "_0000_00_02_0</name><capability type='mdev'><type id='gvt'/></capability></device>"));
        HostDevice found = HostDevice.of(host).get(0);
        assertThat(found.address()).isEqualTo(uuid);
        assertThat(HostDevice.isMissing(XmlParser.parseTrusted(found.deviceXml()), host))
                .isFalse();
        assertThat(HostDevice.isMissing(XmlParser.parseTrusted(found.deviceXml()), List.of()))
                .isTrue();
    }

    private static EditPlan whileRunning(XmlElement domain, Mutation change) throws InputException {
        return EditPlan.of(new Documents(Optional.of(domain.toXml()), Optional.of(domain.toXml())), Scope.BOTH, change);
    }

    private static XmlElement machine(String type, String more, String devices) {
        return XmlParser.parseTrusted(
                "<domain type='kvm'><os><type arch='x86_64' machine='%s'>hvm</type></os>%s<devices>%s</devices></domain>"
                        .formatted(type, more, devices));
    }
}
