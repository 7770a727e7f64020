package org.virtloom.model.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Changing the display also adds or removes the devices that depend on it. */
@Tag("editing")
class DisplayDevicesTest {
    private static final String SPICE = """
<domain id='1'><name>a</name><memory>1024</memory><vcpu>1</vcpu><devices>
<graphics type='spice' tlsPort='5901'><listen type='none'/><image compression='off'/><gl enable='yes'/></graphics>
<video><model type='virtio'><acceleration accel3d='yes'/></model></video>
<channel type='spicevmc'><target type='virtio' name='com.redhat.spice.0'/></channel>
<channel type='spiceport'><target type='virtio' name='org.spice-space.webdav.0'/></channel>
<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>
<smartcard mode='passthrough' type='spicevmc'/><redirdev bus='usb' type='spicevmc'/><redirfilter/>
<sound model='ac97'/><audio id='1' type='spice'/>
</devices></domain>""";

    @Test
    void vncLosesAllThatNeedsSpiceAndGetsItBack() throws InputException {
        XmlElement domain = XmlParser.parse(SPICE);
        retype("spice", "vnc").apply(domain);
        assertThat(domain.toXml())
                .doesNotContain("\"spice", "tlsPort", "<gl", "<image", "accel3d", "redirfilter")
                .contains("guest_agent", "<listen", "<sound", "<audio id=\"1\" type=\"none\"");
        DisplayDevices.addAgentChannel(domain, "vnc");
        retype("vnc", "spice").apply(domain);
        assertThat(domain.toXml())
                .doesNotContain("qemu-vdagent")
                .containsOnlyOnce("com.redhat.spice.0")
                .containsOnlyOnce("<sound")
                .contains("<redirdev", "<audio id=\"1\" type=\"spice\"");
        assertThat(DisplayDevices.lacksSpiceDevices(domain)).isFalse();
    }

    @Test
    void removingAndAddingTheDisplayDoTheSameAndRespectAMachineWithoutUsb() throws InputException {
        XmlElement domain = XmlParser.parse(SPICE.replace("<redirfilter/>", "<controller type='usb' model='none'/>"));
        Mutation.removeDevice("graphics spice #1").apply(domain);
        assertThat(domain.toXml()).doesNotContain("\"spice");
        Mutation.addDevice(XmlParser.parse("<graphics type='spice'/>")).apply(domain);
        assertThat(domain.toXml()).contains("<channel type=\"spicevmc\"").doesNotContain("<redirdev");
    }

    @Test
    void aRunningMachineKeepsItsDevicesUntilItsDisplayChanges() throws InputException {
        EditPlan plan =
                EditPlan.of(new Documents(Optional.of(SPICE), Optional.of(SPICE)), Scope.BOTH, retype("spice", "vnc"));
        assertThat(plan.steps()).isEmpty();
        assertThat(plan.needsRestart()).isTrue();
    }

    @Test
    void usbChannelsNeverTakeTheLastPort() throws InputException {
        String tablet = "<input type='tablet' bus='usb'/>";
        assertThat(withSpice("<controller type='usb' model='qemu-xhci'/>" + tablet))
                .contains("<redirdev")
                .doesNotContain("<hub");
        assertThat(withSpice("<controller type='usb' model='piix3-uhci'/>")).contains("<redirdev", "<hub");
        assertThat(withSpice(tablet + "<hostdev type='usb'/>")).doesNotContain("<redirdev", "<hub");
    }

    private static String withSpice(String devices) throws InputException {
        XmlElement domain = XmlParser.parse("<domain><devices>" + devices + "</devices></domain>");
        Mutation.addDevice(XmlParser.parse("<graphics type='spice'/>")).apply(domain);
        return domain.toXml();
    }

    private static Mutation retype(String from, String to) {
        return Mutation.onDevice("graphics " + from + " #1", display -> DeviceSetting.DISPLAY_TYPE.write(display, to));
    }
}
