package org.virtloom.tests.window;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** The guest's card and the submenus against a real daemon and agent, verified with virsh and inside the guest. */
@LabTest
@Tag("guest")
class RealAgentTest {
    @TempDir
    Path home;

    @Test
    void theAgentTellsAndObeys(LabHost host) {
        Path data = host.folder().resolve("trimmed.raw");
        Commands.output(host.asOwner(List.of("truncate", "-s", "64M", data.toString())));
        String disk =
                "<disk type='file'><driver name='qemu' type='raw' discard='unmap'/><source file='%s'/><target dev='vdb' bus='virtio'/></disk>"
                        .formatted(data);
        try (LabGuest guest = LabGuest.define(host, "it's agent", LabGuest.AGENT_CHANNEL + disk)
                        .boot();
                App app = App.connectedTo(home, host.uri())) {
            guest.shell("mke2fs /dev/vdb && mount -t ext4 /dev/vdb /mnt && date -s '2001-01-01 00:00'");
            guest.shell("touch /var/run/utmp; (setsid login -f root <>/dev/tty2 >&0 2>&0 &)");
            guest.awaitShell("who | grep -q root");
            app.select(guest.name());
            GuestSteps.showCard(app);
            app.awaitText(
                    "#guest",
                    "Lab Linux 1",
                    guest.shell("uname -r"),
                    "Host name lab",
                    "Logged in root",
                    "days behind",
                    "/mnt",
                    "MiB used · ext4");

            app.click("#sync-clock");
            String sync = GuestSteps.awaitJob(app, "clock was set");
            assertThat(Long.parseLong(guest.shell("date +%s")))
                    .isCloseTo(Instant.now().getEpochSecond(), within(10L));
            app.awaitText("#guest", "In sync");
            run(host, sync);

            guest.shell("dd if=/dev/urandom of=/mnt/big bs=1M count=16 && sync && rm /mnt/big && sync");
            long before = kibOnDisk(data);
            app.click("#trim");
            String trim = GuestSteps.awaitJob(app, "unused blocks");
            assertThat(kibOnDisk(data)).isLessThan(before - 10_000);
            run(host, trim);

            app.click("#freeze");
            String freeze = GuestSteps.awaitJob(app, "1 file system is frozen");
            app.awaitText("#guest", "are frozen");
            assertThat(guest.virsh("qemu-agent-command", "{\"execute\":\"guest-fsfreeze-status\"}"))
                    .contains("frozen");
            app.click("#thaw");
            GuestSteps.awaitJob(app, "1 file system was thawed");
            app.awaitText("#guest", "Lab Linux");

            run(host, freeze);
            app.click("#refresh-guest");
            app.awaitText("#guest", "are frozen");
            app.click("#thaw");
            app.awaitText("#guest", "Lab Linux");
            guest.shell("touch /mnt/writable");

            app.click("#set-password");
            GuestSteps.fillPassword(app, "nobody", "a b:ü");
            app.click("#submit");
            app.awaitText("#form-problem", "account exists");
            app.fill("#field-user", "root");
            app.submit();
            assertPassword(guest, "a b:\\303\\274");
            run(host, "NEW_PASSWORD=second; " + GuestSteps.awaitJob(app, "was set"));
            assertPassword(guest, "second");
        }
    }

    @Test
    void blockedCommandsCostOnlyThemselves(LabHost host) {
        try (LabGuest guest =
                        LabGuest.define(host, "strict", LabGuest.AGENT_CHANNEL).boot();
                App app = App.connectedTo(home, host.uri())) {
            app.select("strict");
            GuestSteps.showCard(app);
            app.awaitText("#guest", "Logged in Nobody", "None on a disk");
            guest.shell("kill $(cat /tmp/agent.pid)");
            app.awaitText("#guest", "No guest agent is running");
            guest.shell("qemu-ga -d -p /dev/vport* -t /tmp -f /tmp/strict.pid -b guest-get-users,guest-fstrim");
            app.awaitText("#guest", "Lab Linux", "Logged in Not reported");
            app.click("#trim");
            GuestSteps.awaitJob(app, "turned off");

            guest.shell("kill -STOP $(cat /tmp/strict.pid)");
            app.click("#refresh-guest");
            app.awaitText("#guest", "does not answer");
            assertThat(app.isEnabled("#thaw")).isTrue();
            guest.shell("kill -CONT $(cat /tmp/strict.pid)");
            Waits.eventually(
                    () -> assertThat(app.text("#guest")).contains("Lab Linux").doesNotContain("does not answer"));
        }
    }

    @Test
    void aReadOnlyConnectionSaysWhyItCannotAsk(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "looked-at", LabGuest.AGENT_CHANNEL)
                        .boot();
                App app = App.connectedTo(home, host.uri())) {
            app.select(guest.name());
            app.menu("host", "read-only");
            app.select(guest.name());
            app.awaitText("#guest", "read-only connection");
            GuestSteps.open(app, "state-file");
            app.awaitText("#menu-restore-from-file", "read-only connection");
        }
    }

    @Test
    void memoryGoesToFilesAndComesBack(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "kept").boot();
                App app = App.connectedTo(home, host.uri())) {
            app.select("kept");
            app.awaitOutline();
            guest.shell("echo remembered >/tmp/note");
            GuestSteps.choose(app, "diagnostics", "inject-nmi");
            app.click("#confirm");
            guest.awaitShell("dmesg | grep -q 'NMI received'");
            run(host, GuestSteps.awaitJob(app, "interrupt"));

            Path core = host.folder().resolve("kept it's.core");
            GuestSteps.choose(app, "diagnostics", "dump-core");
            app.fill("#field-path", core.toString());
            app.submit();
            assertThat(magic(core)).isEqualTo("\177ELF");
            GuestSteps.choose(app, "diagnostics", "dump-core");
            app.fill("#field-path", core.toString());
            app.choose("#field-format", "Compressed");
            app.click("#submit");
            app.awaitText("#form-problem", "already exists");
            assertThat(magic(core)).isEqualTo("\177ELF");
            Files.delete(core);
            app.submit();
            assertThat(magic(core)).isEqualTo("make");
            Files.delete(core);
            run(host, GuestSteps.awaitJob(app, "Dumped"));
            Files.delete(core);

            GuestSteps.choose(app, "state-file", "save-to-file");
            Path saved = Path.of(app.text("#field-path"));
            app.fill("#field-path", host.folder() + "/initrd");
            app.click("#submit");
            app.awaitText("#form-problem", "uses this file");
            app.fill("#field-path", saved.toString());
            app.submit();
            String save = GuestSteps.awaitJob(app, "Saved to");
            assertThat(guest.state()).isEqualTo("shut off (saved)");

            GuestSteps.choose(app, "state-file", "restore-from-file");
            app.click("#field-unchanged");
            app.submit();
            String restore = GuestSteps.awaitJob(app, "Restored kept from " + saved);
            run(host, save + " && " + restore);
            assertThat(guest.state()).isEqualTo("running (restored)");
            guest.awaitShell("grep -q remembered /tmp/note");
            Files.delete(saved);
        }
    }

    @Test
    void aStorageVolumeIsNotOverwritten(LabHost host) {
        Path folder = host.folder().resolve("guarded");
        host.virsh("pool-create-as", "guarded", "dir", "--target", folder.toString(), "--build");
        try (LabGuest guest = LabGuest.define(host, "careless");
                App app = App.connectedTo(home, host.uri())) {
            host.virsh("vol-create-as", "guarded", "spare.img", "1M");
            guest.virsh("start", "--paused");
            app.select("careless");
            app.awaitText("#machines", "careless Paused");
            GuestSteps.choose(app, "state-file", "save-to-file");
            app.fill("#field-path", folder + "/spare.img");
            app.click("#submit");
            app.awaitText("#form-problem", "storage pool guarded");
            assertThat(folder.resolve("spare.img")).hasSize(1 << 20);
        } finally {
            host.virsh("pool-destroy", "guarded");
        }
    }

    @Test
    void theGuestSleepsAndWakes(LabHost host) {
        try (LabGuest guest =
                        LabGuest.define(host, "sleepy", LabGuest.AGENT_CHANNEL).boot();
                App app = App.connectedTo(home, host.uri())) {

            app.select("sleepy");
            GuestSteps.showCard(app);
            app.awaitText("#guest", "Lab Linux");
            GuestSteps.choose(app, "guest", "suspend-to-memory");
            String suspend = GuestSteps.awaitJob(app, "asked to suspend");
            app.awaitText("#machines", "sleepy Asleep");
            assertThat(guest.state()).startsWith("pmsuspended");
            app.runMenuItem("wake");
            String wake = GuestSteps.awaitJob(app, "Woken");
            app.awaitText("#machines", "sleepy Running");
            guest.awaitShell();
            app.awaitText("#guest", "Lab Linux");
            run(host, suspend);
            app.awaitText("#machines", "sleepy Asleep");
            run(host, wake);
            app.awaitText("#machines", "sleepy Running");
        }
    }

    private static void run(LabHost host, String copiedCommand) {
        Commands.output(host.asOwner(List.of("sh", "-c", copiedCommand)));
    }

    private static void assertPassword(LabGuest guest, String printfFormat) {
        String hash = guest.shell("printf '" + printfFormat + "' | mkpasswd -m sha512 -S labsalt -P 0");
        assertThat(guest.shell("cat /etc/shadow")).startsWith("root:$6$").contains(hash);
    }

    private static long kibOnDisk(Path file) {
        return Long.parseLong(Commands.output("du", "-k", file.toString()).replaceFirst("\\s.*", ""));
    }

    private static String magic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(4), UTF_8);
        }
    }
}
