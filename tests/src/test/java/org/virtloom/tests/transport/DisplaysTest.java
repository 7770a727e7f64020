package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.console.Displays;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.vnc.Encoding;
import org.virtloom.connection.console.vnc.VncDisplay;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabPki;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabVncTls;
import org.virtloom.tests.lab.Viewer;
import org.virtloom.tests.lab.Waits;

/** Real displays, by each route, login and encoding. */
@LabTest
@Tag("console")
class DisplaysTest {
    private static final String LOOPBACK = "<graphics type='vnc' autoport='yes' listen='127.0.0.1'/>";
    private static final String SOCKET = "<graphics type='vnc'><listen type='socket'/></graphics>";

    @TempDir
    Path home;

    @Test
    void eachEncodingGivesVirshsPixelsAlsoAfterAModeChange(LabHost host) throws IOException, InputException {
        LabScreen screen = new LabScreen(host);
        List<Viewer> viewers = new ArrayList<>();
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = LabGuest.define(host, "painter", LOOPBACK + screen.device())
                        .boot()) {
            // Without its blinking cursor the text screen stands still.
            guest.shell("printf '\\033[?25l\\033[44;33m text \\033[m' >/dev/tty1");
            for (String uri : List.of(host.uri(), ssh.netcatUri())) {
                for (Encoding encoding : List.of(Encoding.TIGHT, Encoding.ZRLE, Encoding.RAW)) {
                    viewers.add(new Viewer(endpoint(uri), guest, Viewer.inOnly(encoding)));
                }
            }
            assertAllShow(viewers, LabScreen.witness(host, guest));

            for (Picture picture : List.of(LabScreen.desktop(808, 601), LabScreen.desktop(640, 480))) {
                screen.show(guest, picture);
                LabScreen.assertSame(LabScreen.witness(host, guest), picture);
                assertAllShow(viewers, picture);
            }

            // QEMU shares one clipboard among all viewers and the guest's agent.
            viewers.get(0).display.offerClipboard("größe\n日本");
            Waits.eventually(() -> assertThat(viewers.get(5).copied).contains("größe\n日本"));
        } finally {
            viewers.forEach(Viewer::close);
        }
    }

    @Test
    void aSlowLinkGetsFewerColoursWhileTheScreenMovesAndThenTheExactPicture(LabHost host)
            throws IOException, InputException {
        LabScreen screen = new LabScreen(host);
        Picture exact = LabScreen.photograph(640, 480);
        int[] coarse = IntStream.of(exact.pixels())
                .map(pixel -> (pixel & 0xfff0f0f0) | ((pixel >> 4) & 0x0f0f0f))
                .toArray();
        AtomicBoolean sawCoarse = new AtomicBoolean();
        AtomicReference<Display> opened = new AtomicReference<>();
        try (LabGuest guest =
                LabGuest.define(host, "distant", LOOPBACK + screen.device()).boot()) {
            screen.show(guest, exact);
            // Requesting the whole screen after each update loads the link as a moving picture would.
            try (Viewer viewer = new Viewer(endpoint(host.uri()), guest, (displays, domain, graphics, listener) -> {
                opened.set(Viewer.overNarrowLink(1_000_000, new AtomicLong())
                        .open(displays, domain, graphics, frame -> {
                            listener.painted(frame);
                            sawCoarse.compareAndSet(
                                    false, Arrays.equals(frame.toPicture().pixels(), coarse));
                            if (!sawCoarse.get()) {
                                ((VncDisplay) opened.get()).refresh();
                            }
                        }));
                return opened.get();
            })) {
                Waits.await().untilTrue(sawCoarse);
                viewer.awaitPicture(exact);
            }
        }
    }

    @Test
    void aSocketIsReachedLocallyAndThroughAJumpHost(LabHost host) throws IOException, InputException {
        try (LabSsh ssh = new LabSsh(host);
                LabSsh jump = new LabSsh(host);
                LabGuest guest = paused(host, SOCKET)) {
            ssh.behind(jump);
            for (String uri : List.of(host.uri(), ssh.netcatUri())) {
                assertShows(host, guest, endpoint(uri));
            }
            assertThat(jump.logins()).as("for the daemon and for the display").isEqualTo(2);
        }
    }

    @Test
    void aDisplayThatListensNowhereIsHandedOverOnlyLocally(LabHost host) throws IOException, InputException {
        try (LabGuest guest = paused(host, "<graphics type='vnc'><listen type='none'/></graphics>")) {
            assertShows(host, guest, endpoint(host.uri()));
            assertThatThrownBy(() -> Viewer.of(endpoint(host.tcpUri()), guest))
                    .hasMessageContaining("has no listen address");
        }
    }

    @Test
    void aSocketThatCannotBeOpenedIsHandedOverOrExplained(LabHost host) throws IOException, InputException {
        Path socket = host.folder().resolve("it's gone.sock");
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = paused(host, "<graphics type='vnc' socket=\"" + socket + "\"/>")) {
            assertShows(host, guest, endpoint(ssh.netcatUri()));
            Files.delete(socket);
            assertShows(host, guest, endpoint(host.uri()));
            try (Viewer viewer = Viewer.of(endpoint(ssh.netcatUri()), guest)) {
                assertThat(viewer.failure())
                        .hasMessageContainingAll("cannot reach the display at " + socket, "listen address");
            }
        }
    }

    @Test
    void veNCryptChecksBothCertificatesAndThePassword() throws IOException, InputException {
        try (LabHost host = LabVncTls.startHost();
                LabSsh ssh = new LabSsh(host);
                LabGuest guest = paused(host, LOOPBACK.replace("/>", " passwd='s&amp;me'/>"))) {
            Path issued = LabVncTls.folder(host);
            Path pki = Files.createDirectories(home.resolve(".pki/libvirt-vnc"));
            assertFails(guest, host.tcpUri(), "no certificate authority");
            Files.copy(issued.resolve("stranger-cert.pem"), pki.resolve("ca-cert.pem"));
            assertFails(guest, host.tcpUri(), "is not signed by the authority");
            Files.copy(issued.resolve("ca-cert.pem"), pki.resolve("ca-cert.pem"), StandardCopyOption.REPLACE_EXISTING);
            assertFails(guest, host.tcpUri(), "clientcert.pem");
            Files.copy(issued.resolve("client-cert.pem"), pki.resolve("clientcert.pem"));
            Files.writeString(pki.resolve("clientkey.pem"), "no key");
            assertFails(guest, host.tcpUri(), "clientkey.pem cannot be used: it holds no PEM private key");
            Files.copy(
                    issued.resolve("client-key.pem"),
                    pki.resolve("clientkey.pem"),
                    StandardCopyOption.REPLACE_EXISTING);

            for (String uri : List.of(host.tcpUri(), host.uri(), ssh.netcatUri())) {
                assertShows(host, guest, endpoint(uri));
            }
            assertFails(guest, host.tcpUri().replace("127.0.0.1", "localhost"), "not valid for localhost");

            Files.writeString(
                    pki.resolve("ca-crl.pem"),
                    LabPki.revoking(
                            issued.resolve("server-cert.pem"),
                            issued.resolve("ca-cert.pem"),
                            issued.resolve("ca-key.pem")));
            assertFails(guest, host.tcpUri(), "has been revoked");
        }
    }

    @Test
    void remoteViewerGetsATunnelAndAPrivateFileThatIsThenRemoved(LabHost host) throws IOException, InputException {
        // A fake viewer: it records its input, and sends a SPICE header of an unknown version.
        Files.writeString(home.resolve("remote-viewer"), """
    #!/bin/sh
    { echo "$@"; stat -c %a "$1" "${1%/*}"; cat "$1"
      { printf 'REDQ\\011\\0\\0\\0\\0\\0\\0\\0\\022\\0\\0\\0'; while [ ! -s "$0.answer" ]; do sleep 0.1; done; } |
        nc -q0 -U "$(sed -n 's/^unix-path=//p' "$1")" >"$0.answer"
    } >"$0.log"
    """).toFile().setExecutable(true);
        try (LabSsh ssh = new LabSsh(host);
                Driver driver = Drivers.open(host.uri());
                LabGuest guest =
                        paused(host, "<graphics type='spice' autoport='yes' listen='127.0.0.1' passwd='a b\\c'/>")) {
            Domain domain = new Domains(driver).read(guest.uuid()).join().orElseThrow();
            Graphics graphics = Graphics.best(XmlParser.parse(guest.virsh("dumpxml", "--security-info")))
                    .orElseThrow();
            Endpoint endpoint = Drivers.endpoint(
                    ssh.netcatUri(), false, Drivers.environment(home, Map.of("PATH", home.toString())));
            CompletableFuture<Done> viewer = new Displays(endpoint, driver).openInViewer(domain, graphics);
            Waits.await().until(viewer::isDone);
            viewer.join();

            List<String> log = Files.readAllLines(home.resolve("remote-viewer.log"));
            assertThat(log).containsSubsequence("600", "700", "type=spice", "password=a\\sb\\\\c");
            assertThat(Path.of(log.get(0)).getParent()).doesNotExist();
            assertThat(home.resolve("remote-viewer.answer"))
                    .content(StandardCharsets.ISO_8859_1)
                    .startsWith("REDQ");
        }
    }

    @Test
    void aVirtioCardIsToldTheSizeThatIsWanted(LabHost host) throws IOException, InputException {
        try (LabGuest guest = LabGuest.define(host, "resized", LOOPBACK)) {
            host.define(guest.virsh("dumpxml").replaceFirst("<model type='vga'[^>]*>", "<model type='virtio'/>"));
            guest.virsh("start", "--paused");
            // The lab guest has no driver for the card, so check QEMU's trace. Status 4 is "forwarded".
            guest.virsh("qemu-monitor-command", "--hmp", "trace-event vnc_msg_*desktop* on");
            try (Viewer viewer = Viewer.of(endpoint(host.uri()), guest)) {
                viewer.display.opened().join();
                viewer.display.resize(1000, 700);
                Waits.eventually(() -> assertThat(host.folder().resolve(".cache/libvirt/qemu/log/resized.log"))
                        .content()
                        .contains("size=1000x700 screens=1", "reason=4"));
            }
        }
    }

    private static LabGuest paused(LabHost host, String display) {
        LabGuest guest = LabGuest.define(host, "display", display);
        guest.virsh("start", "--paused");
        return guest;
    }

    private static void assertAllShow(List<Viewer> viewers, Picture picture) {
        viewers.forEach(viewer -> viewer.awaitPicture(picture));
    }

    private static void assertShows(LabHost host, LabGuest guest, Endpoint endpoint)
            throws IOException, InputException {
        try (Viewer viewer = Viewer.of(endpoint, guest)) {
            viewer.awaitPicture(LabScreen.witness(host, guest));
        }
    }

    private void assertFails(LabGuest guest, String uri, String words) throws InputException {
        try (Viewer viewer = Viewer.of(endpoint(uri), guest)) {
            assertThat(viewer.failure()).hasMessageContaining(words);
        }
    }

    private Endpoint endpoint(String uri) throws InputException {
        return Drivers.endpoint(uri, false, Drivers.environment(home, Map.of()));
    }
}
