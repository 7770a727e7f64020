package org.virtloom.tests.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.driver.Worker;

/**
 * A guest that increments a counter in its memory, and reports each number with data from its disk. Every QEMU that
 * runs it connects to the test, so the test sees repeated numbers if the guest runs twice.
 */
public final class RoamingGuest implements AutoCloseable {
    private static final String MARK = "loomloom";

    private final LabGuest guest;
    private final List<LabHost> hosts;
    private final ServerSocketChannel listener;
    private final List<String> beats = new CopyOnWriteArrayList<>();

    /** Boots on the first of the hosts that it may visit. */
    public RoamingGuest(String name, LabHost... hosts) throws IOException {
        this.hosts = List.of(hosts);
        listener = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        Worker.spawn("beats", this::accept);
        guest = LabGuest.define(
                hosts[0],
                name,
                "<serial type='tcp'><source mode='connect' host='127.0.0.1' service='%d'/></serial>"
                        .formatted(listener.socket().getLocalPort()));
        guest.virsh("start");
    }

    public RoamingGuest count() {
        guest.awaitShell();
        guest.shell(
                "echo " + MARK + " | dd of=/dev/vda conv=sync,fsync 2>/dev/null; ((i=0; while true; do i=$((i+1));"
                        + " echo $i $(dd if=/dev/vda count=1 iflag=direct 2>/dev/null | head -c 8); usleep 300000; done >/dev/ttyS2) &)");
        spareOldQemu(hosts.get(0));
        assertCounting();
        return this;
    }

    /** Its shell is available only until the first migration. */
    public LabGuest atHome() {
        return guest;
    }

    /** The state that virsh reports on one host, or "absent". */
    public String stateOn(LabHost host) {
        return host.virsh("list", "--all", "--uuid").contains(guest.uuid().toString())
                ? host.virsh("domstate", "--reason", guest.uuid().toString())
                : "absent";
    }

    public void assertRunsOnlyOn(LabHost host) {
        Waits.eventually(() -> hosts.forEach(
                each -> assertThat(stateOn(each)).matches(each.equals(host) ? "running.*" : "absent|shut off.*")));
        spareOldQemu(host);
        assertCounting();
    }

    /** Asserts that it still counts, has never repeated a number or restarted, and has always found its data. */
    public void assertCounting() {
        int heard = beats.size();
        Waits.await().until(() -> beats.size() >= heard + 2);
        List<String> all = List.copyOf(beats);
        assertThat(all).allMatch(beat -> beat.endsWith(" " + MARK));
        assertThat(all.stream().map(beat -> Integer.valueOf(beat.split(" ")[0])).toList())
                .doesNotHaveDuplicates()
                .isSorted();
    }

    @Override
    public void close() throws IOException {
        hosts.forEach(host -> host.discard(guest.uuid()));
        listener.close();
    }

    // Without KVM, Debian 12's QEMU now and then crashes a guest whose memory it copies in several passes, also for
    // virsh. A long downtime makes it one pass.
    private void spareOldQemu(LabHost host) {
        if (hosts.stream().anyMatch(each -> !each.isAtLeast(10, 0))) {
            host.virsh("migrate-setmaxdowntime", guest.uuid().toString(), "30000");
        }
    }

    private void accept() {
        try {
            while (true) {
                Scanner lines = new Scanner(listener.accept(), UTF_8);
                Worker.spawn("beats", () -> listen(lines));
            }
        } catch (IOException closed) {
            beats.clear();
        }
    }

    // A migration can cut a line in two, so the first and last line of each connection are ignored.
    private void listen(Scanner lines) {
        try (lines) {
            String previous = null;
            for (boolean first = true; lines.hasNextLine(); first = false) {
                String line = lines.nextLine();
                if (previous != null) {
                    beats.add(previous);
                }
                previous = first ? null : line.strip();
            }
        }
    }
}
