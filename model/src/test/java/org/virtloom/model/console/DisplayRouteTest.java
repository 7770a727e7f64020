package org.virtloom.model.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("console")
class DisplayRouteTest {
    private static final String LOOPBACK =
            "<graphics type='vnc' port='5901'><listen type='address' address='127.0.0.1'/></graphics>";
    private static final String EVERYWHERE = "<graphics type='vnc' port='5901' listen='0.0.0.0'/>";
    private static final String SOCKET =
            "<graphics type='vnc'><listen type='socket' socket='/run/a b.sock'/></graphics>";
    private static final String NOWHERE = "<graphics type='vnc' port='-1'><listen type='none'/></graphics>";
    private static final DisplayRoute PORT = new DisplayRoute.Tcp("127.0.0.1", 5901);

    @Test
    void aLocalDisplayFallsBackOnADescriptor() throws InputException {
        DisplayRoute descriptor = new DisplayRoute.Descriptor(0);
        assertThat(routes("qemu:///system", LOOPBACK)).containsExactly(PORT, descriptor);
        assertThat(routes("qemu+unix:///system", SOCKET))
                .containsExactly(new DisplayRoute.Unix("/run/a b.sock"), descriptor);
        assertThat(routes("qemu:///system", "<graphics type='spice' port='5900'/>" + NOWHERE))
                .containsExactly(new DisplayRoute.Descriptor(1));
    }

    @Test
    void anSshConnectionNeverSendsTheScreenInTheClear() throws InputException {
        assertThat(routes("qemu+ssh://hail.invalid/system", LOOPBACK)).containsExactly(new DisplayRoute.Ssh(PORT));
        assertThat(routes("qemu+ssh://hail.invalid/system", EVERYWHERE)).containsExactly(new DisplayRoute.Ssh(PORT));
        assertThat(routes("qemu+ssh://hail.invalid/system", EVERYWHERE.replace("0.0.0.0", "::")))
                .containsExactly(new DisplayRoute.Ssh(new DisplayRoute.Tcp("::1", 5901)));
    }

    @Test
    void otherRemoteDisplaysAreReachedWhereTheyListen() throws InputException {
        assertThat(routes("qemu://hail.invalid/system", EVERYWHERE))
                .containsExactly(new DisplayRoute.Tcp("hail.invalid", 5901));
        assertThat(routes("qemu+tcp://hail.invalid/system", EVERYWHERE.replace("0.0.0.0", "192.0.2.7")))
                .containsExactly(new DisplayRoute.Tcp("192.0.2.7", 5901));
    }

    @Test
    void whereThereIsNoWayItNamesTheSetting() {
        for (String display : List.of(LOOPBACK, SOCKET)) {
            assertThatThrownBy(() -> routes("qemu+tcp://hail.invalid/system", display))
                    .hasMessageContainingAll("only hail.invalid itself", "SSH", "listen address");
        }
        assertThatThrownBy(() -> routes("qemu+ssh://hail.invalid/system", NOWHERE))
                .hasMessageContainingAll("has no listen address", "listen address");
        assertThatThrownBy(() -> routes("qemu+ssh://hail.invalid/system", "<graphics type='spice' tlsPort='5902'/>"))
                .hasMessageContaining("only a TLS port");
        assertThatThrownBy(() -> DisplayRoute.find(
                        LibvirtUri.parse("qemu:///system"),
                        true,
                        Graphics.best(domain(NOWHERE)).orElseThrow()))
                .hasMessageContaining("read-only");
    }

    @Test
    void anAddedDisplayIsNoMoreOpenThanTheOldOne() throws InputException {
        XmlElement locked = domain("<graphics type='spice' passwd='sesame'/>");
        Graphics.addVnc(new Random(1)).apply(locked);
        Graphics.addVnc(new Random(2)).apply(locked);

        Graphics added = Graphics.best(locked).orElseThrow();
        assertThat(locked.child("devices").orElseThrow().children("graphics")).hasSize(2);
        assertThat(added.isVnc()).isTrue();
        assertThat(added.password().orElseThrow()).hasSize(8);
        assertThat(added.toString()).doesNotContain(added.password().orElseThrow());
    }

    @Test
    void aPrivateDisplayDoesNotBecomeAnOpenPort() throws InputException {
        for (String listen : List.of("none", "socket", "address")) {
            XmlElement domain = domain("<graphics type='spice'><listen type='" + listen + "'/></graphics>");
            Graphics.addVnc(new Random(1)).apply(domain);
            assertThat(Graphics.best(domain).orElseThrow().password().isEmpty())
                    .as(listen)
                    .isEqualTo(listen.equals("address"));
        }
    }

    @Test
    void theFirstSerialPortIsListedOnce() throws InputException {
        assertThat(SerialPort.allOf(domain("""
    <serial type='pty'><alias name='serial0'/></serial><serial type='file'><alias name='serial1'/></serial>
    <console type='pty'><target type='serial'/><alias name='serial0'/></console>
    <console type='pty'><target type='virtio'/><alias name='console1'/></console>
    """)))
                .extracting(port -> port.alias() + " " + port.canOpen())
                .containsExactly("serial0 true", "serial1 false", "console1 true");
    }

    private static List<DisplayRoute> routes(String uri, String devices) throws InputException {
        return DisplayRoute.find(
                LibvirtUri.parse(uri), false, Graphics.best(domain(devices)).orElseThrow());
    }

    private static XmlElement domain(String devices) throws InputException {
        return XmlParser.parse("<domain><devices>" + devices + "</devices></domain>");
    }
}
