package org.virtloom.tests.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.display.Evicted;
import org.virtloom.connection.console.display.PasswordNeeded;
import org.virtloom.connection.console.spice.ChannelId;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.console.spice.draw.DisplayChannel;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.transport.DisplayDialers;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.console.DisplayRoute;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.GuestInput;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabVncTls;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Viewer;
import org.virtloom.tests.lab.Waits;

/** Real SPICE displays, by each video model, route and login. */
@LabTest
@Tag("console")
class SpiceDisplaysTest {
    private static final String LOOPBACK =
            "<graphics type='spice' autoport='yes' listen='127.0.0.1'><streaming mode='all'/></graphics>";
    private static final List<String> MODELS = List.of("vga", "qxl", "virtio");

    @TempDir
    Path home;

    @OnEachLibvirt
    void eachCardGivesVirshsPixelsAndTheGuestGetsKeysAndItsMouse(LabHost host) throws IOException, InputException {
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = LabGuest.define(host, "cards", LOOPBACK + "<input type='mouse' bus='virtio'/>")
                        .withCards(MODELS.toArray(String[]::new))
                        .boot();
                Viewer local = Viewer.of(endpoint(host.uri()), guest)) {
            local.display.opened().join();
            assertDrawsEachCard(host, guest, local);
            GuestInput keys = new GuestInput(guest, "keyboard");
            local.display.lock(LockKey.NUM_LOCK, true);
            for (int code : List.of(0x2a, 0x9d, 0xc7)) {
                local.display.key(new Key(code, 0), true);
                local.display.key(new Key(code, 0), false);
            }
            keys.await("+69 -69 +42 -42 +97 -97 +102 -102");
            assertThat(local.relative).isTrue();
            GuestInput mouse = new GuestInput(guest, "Virtio Mouse");
            IntStream.range(0, 30).forEach(step -> local.display.moveBy(0, 1, 0));
            local.display.moveBy(4, 0, 0);
            local.display.moveBy(0, 0, 0);
            mouse.await("+273 -273");
            assertThat(mouse.events().stream()
                            .filter(event -> event.startsWith("rel0="))
                            .mapToInt(event -> Integer.parseInt(event.substring(5)))
                            .sum())
                    .isEqualTo(30);
            try (Viewer distant = Viewer.of(endpoint(ssh.netcatUri()), guest)) {
                distant.display.opened().join();
                assertThat(Waits.failureOf(local.display.ended())).isInstanceOf(Evicted.class);
                assertDrawsEachCard(host, guest, distant);
                assertThat(ssh.logins())
                        .as("for the daemon, and for all eight channels")
                        .isEqualTo(2);
                guest.shell("(sleep 0.5 && poweroff -f &)");
                Waits.await().until(distant.display.ended()::isDone);
                assertThat(Waits.failureOf(distant.display.ended())).isInstanceOf(ConnectionException.class);
            }
        }
    }

    @OnEachLibvirt
    void closingWhileTheDisplayConnectsLeavesTheGuestRunning(LabHost host) throws IOException, InputException {
        Path socket = host.folder().resolve("early.spice");
        try (LabGuest guest =
                started(host, "<graphics type='spice'><listen type='socket' socket='" + socket + "'/></graphics>")) {
            for (int round = 0; round < 20; round++) {
                SpiceSession session = new SpiceSession(
                        List.of(DisplayDialers.of(endpoint(host.uri()), new DisplayRoute.Unix(socket.toString()))),
                        Optional.empty());
                session.start();
                Waits.await().until(session.opened()::isDone);
                session.open(
                        new ChannelId(ChannelType.DISPLAY, 0), DisplayChannel.CAPABILITIES, new SpiceChannel.Handler() {
                            @Override
                            public void linked(SpiceChannel channel) {
                                session.close();
                                // The INIT message, for which the server is now waiting.
                                channel.send(
                                        new Outgoing(101).u8(1).s64(0).u8(1).s32(1 << 16));
                            }

                            @Override
                            public void received(Incoming message) {}
                        });
                Waits.await().until(session.ended()::isDone);
            }
            assertShows(host, guest, host.uri());
            assertThat(guest.state()).startsWith("running");
        }
    }

    @Test
    void aSocketAndADescriptorLeadToIt(LabHost host) throws IOException, InputException {
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = started(host, "<graphics type='spice'><listen type='socket'/></graphics>")) {
            assertShows(host, guest, host.uri());
            assertShows(host, guest, ssh.netcatUri());
        }
        try (LabGuest guest = started(host, "<graphics type='spice'><listen type='none'/></graphics>")) {
            assertShows(host, guest, host.uri());
        }
    }

    @Test
    void tlsIsCheckedAndUsedAsEachChannelWantsIt() throws IOException, InputException {
        try (LabHost host = LabVncTls.startHost();
                LabSsh ssh = new LabSsh(host)) {
            Path authority =
                    Files.createDirectories(home.resolve(".pki/libvirt-spice")).resolve("ca-cert.pem");
            try (LabGuest guest =
                    started(host, LOOPBACK.replace("autoport", "defaultMode='secure' passwd='s&amp;me' autoport"))) {
                assertThat(guest.virsh("dumpxml")).contains("tlsPort=").doesNotContain("'spice' port=");
                assertFails(guest, host.tcpUri(), "no certificate authority");
                Files.copy(LabVncTls.folder(host).resolve("stranger-cert.pem"), authority);
                assertFails(guest, host.tcpUri(), "is not signed by the authority");
                Files.copy(
                        LabVncTls.folder(host).resolve("ca-cert.pem"), authority, StandardCopyOption.REPLACE_EXISTING);
                assertFails(guest, host.tcpUri().replace("127.0.0.1", "localhost"), "not valid for localhost");
                for (String uri : List.of(host.tcpUri(), host.uri(), ssh.netcatUri())) {
                    assertShows(host, guest, uri);
                }
                try (Viewer viewer = new Viewer(
                        endpoint(host.uri()),
                        guest,
                        (displays, domain, graphics, listener) ->
                                displays.open(domain, graphics, Optional.of("wrong"), listener))) {
                    assertThat(viewer.failure()).isInstanceOf(PasswordNeeded.class);
                }
            }
            try (LabGuest guest = started(
                    host,
                    LOOPBACK.replace(
                            "<streaming",
                            "<channel name='inputs' mode='secure'/><channel name='display' mode='insecure'/><streaming"))) {
                assertShows(host, guest, host.uri());
                assertShows(host, guest, host.tcpUri());
            }
        }
    }

    @Test
    void windowsOnOneConnectionShareTheSessionUntilTheLastCloses(LabHost host) throws InputException {
        try (LabGuest guest = started(host, LOOPBACK)) {
            List<Display> others = new ArrayList<>();
            try (Viewer second = new Viewer(endpoint(host.uri()), guest, (displays, domain, graphics, listener) -> {
                others.add(displays.open(domain, graphics, Optional.empty(), frame -> {}));
                others.get(0).opened().join();
                return displays.open(domain, graphics, Optional.empty(), listener);
            })) {
                assertThat(second.display.opened())
                        .as("without a login of its own")
                        .isCompleted();
                others.get(0).close();
                guest.virsh("reset");
                Waits.eventually(() -> LabScreen.assertSame(second.picture(), LabScreen.witness(host, guest)));
                assertThat(second.display.ended()).isNotDone();
            }
            Waits.eventually(() -> assertThat(guest.virsh("qemu-monitor-command", "--hmp", "info spice"))
                    .contains("Channels: none"));
        }
    }

    private static void assertDrawsEachCard(LabHost host, LabGuest guest, Viewer viewer) {
        guest.shell("for n in 1 2 3; do chvt $n; printf '\\033[44;33m%s\\033[m\\n' $RANDOM $RANDOM >/dev/tty$n;"
                + " dd if=/dev/urandom of=/dev/fb$((n-1)) bs=9k seek=99 count=9 2>/dev/null; done");
        Waits.eventually(() -> assertThat(viewer.monitors).isEqualTo(MODELS.size()));
        for (int card = 0; card < MODELS.size(); card++) {
            int screen = card;
            viewer.display.showMonitor(card);
            Waits.eventually(() -> {
                Picture expected = LabScreen.witness(host, guest, screen);
                assertThat(IntStream.of(expected.pixels()).distinct().limit(1000))
                        .as("the colours on " + MODELS.get(screen))
                        .hasSize(1000);
                LabScreen.assertSame(viewer.picture(), expected);
            });
        }
    }
    // QEMU draws nothing for SPICE until a machine has run.
    private static LabGuest started(LabHost host, String display) {
        LabGuest guest = LabGuest.define(host, "spice", display);
        host.define(guest.virsh("dumpxml", "--security-info")
                .replaceAll("<(kernel|initrd|cmdline)>.*", "")
                .replaceFirst("(?s)<disk.*</disk>", ""));
        guest.virsh("start");
        return guest;
    }

    private void assertShows(LabHost host, LabGuest guest, String uri) throws InputException {
        try (Viewer viewer = Viewer.of(endpoint(uri), guest)) {
            CompletableFuture.anyOf(viewer.display.opened(), viewer.display.ended())
                    .join();
            Waits.eventually(() -> LabScreen.assertSame(viewer.picture(), LabScreen.witness(host, guest)));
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
