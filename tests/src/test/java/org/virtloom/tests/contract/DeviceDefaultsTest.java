package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.device.DeviceDefaults;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.OnEachLibvirt;

/** A daemon starts machines with the devices that are proposed for them, also twice over. */
@Tag("devices")
class DeviceDefaultsTest {
    // The other kinds are left out: a machine has at most one TPM, and the rest need host hardware or user input.
    private static final List<DeviceKind> KINDS = List.of(
            DeviceKind.VIDEO,
            DeviceKind.GRAPHICS,
            DeviceKind.SOUND,
            DeviceKind.INPUT,
            DeviceKind.SERIAL,
            DeviceKind.CHANNEL,
            DeviceKind.RNG,
            DeviceKind.CONTROLLER);

    @OnEachLibvirt
    void anOldPcAndAQ35MachineStart(LabHost host) throws InputException {
        for (String type : List.of("pc", "q35")) {
            UUID uuid = UUID.randomUUID();
            host.define("""
                    <domain type='qemu'><name>defaults</name><uuid>%s</uuid><memory unit='MiB'>64</memory>
                    <os><type arch='x86_64' machine='%s'>hvm</type></os></domain>""".formatted(uuid, type));
            try (Driver driver = Drivers.open(host.uri())) {
                XmlElement domain = XmlParser.parseTrusted(host.virsh("dumpxml", "defaults"));
                DeviceDefaults defaults = new DeviceDefaults(
                        domain, new HostChoices(driver).capabilities(domain).join());
                for (DeviceKind kind : Stream.of(
                                KINDS,
                                KINDS,
                                List.of(DeviceKind.WATCHDOG, DeviceKind.PANIC, DeviceKind.USB_REDIRECTION))
                        .flatMap(List::stream)
                        .toList()) {
                    Mutation.addDevice(defaults.of(kind)).apply(domain);
                    host.define(domain.toXml());
                }
                Mutation.addDevice(defaults.nic(List.of())).apply(domain);
                Mutation.onDevice("watchdog i6300esb #1", dog -> DeviceSetting.WATCHDOG_ACTION.write(dog, "pause"))
                        .apply(domain);
                host.define(domain.toXml());
                host.virsh("start", "defaults", "--paused");
                assertThat(host.virsh("dumpxml", "defaults"))
                        .contains("channel.1", "<graphics type='spice'", "action='pause'");
                assertThat(defaults.capabilities().choices(DeviceSetting.BACKEND))
                        .contains("file", "null");
            } finally {
                host.discard(uuid);
            }
        }
    }
}
