package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.OnEachLibvirt;

/** libvirt and QEMU take a machine after each change of its display. */
@LabTest
@Tag("editing")
class DisplayChangeTest {
    @OnEachLibvirt
    void aMachineStartsAsSpiceAsVncAndWithoutADisplay(LabHost host) throws InputException {
        try (LabGuest guest = LabGuest.define(
                host,
                "changing",
                "<graphics type='vnc' autoport='yes' listen='127.0.0.1'/><input type='tablet' bus='usb'/>")) {
            change(host, guest, domain -> DisplayDevices.addAgentChannel(domain, "vnc"));
            assertThat(started(host, guest, retype("vnc", "spice")))
                    .contains("<audio id='1' type='spice'", "<redirdev", "<channel type='spicevmc'", "<sound");
            assertThat(started(host, guest, retype("spice", "vnc")))
                    .contains("<graphics type='vnc'")
                    .doesNotContain("spice");
            change(
                    host,
                    guest,
                    Mutation.addDevice(XmlParser.parse("<graphics type='spice' autoport='yes' listen='127.0.0.1'/>")));
            change(host, guest, Mutation.removeDevice("graphics vnc #1"));
            assertThat(started(host, guest, Mutation.removeDevice("graphics spice #1")))
                    .doesNotContain("spice", "<graphics");
        }
    }

    private static Mutation retype(String from, String to) {
        return Mutation.onDevice("graphics " + from + " #1", display -> DeviceSetting.DISPLAY_TYPE.write(display, to));
    }

    private static void change(LabHost host, LabGuest guest, Mutation mutation) throws InputException {
        XmlElement domain = XmlParser.parse(guest.virsh("dumpxml", "--inactive"));
        mutation.apply(domain);
        host.define(domain.toXml());
    }

    private static String started(LabHost host, LabGuest guest, Mutation mutation) throws InputException {
        change(host, guest, mutation);
        guest.virsh("start", "--paused");
        String running = guest.virsh("dumpxml");
        guest.virsh("destroy");
        return running;
    }
}
