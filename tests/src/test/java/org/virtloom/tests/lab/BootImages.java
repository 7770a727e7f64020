package org.virtloom.tests.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** The lab's guest as images that boot by themselves, and a way into a guest that was made from one. */
public final class BootImages {
    private static final String MENU =
            "DEFAULT lab\nLABEL lab\n KERNEL /kernel\n APPEND initrd=/initrd console=ttyS0 quiet no_timer_check from=%s\n";

    private BootImages() {}

    /** A qcow2 disk of 64 MiB, whose last half is unused. */
    public static Path disk(Path folder, String name) throws IOException {
        String raw = folder.resolve(name + ".raw").toString();
        Commands.output("mformat", "-i", raw, "-C", "-t", "32", "-h", "64", "-s", "32", "::");
        Commands.output(
                "mcopy",
                "-i",
                raw,
                Lab.GUEST_IMAGE.resolve("kernel").toString(),
                Lab.GUEST_IMAGE.resolve("initrd").toString(),
                Files.writeString(folder.resolve("syslinux.cfg"), MENU.formatted("disk"))
                        .toString(),
                "::");
        Commands.output("syslinux", "--install", raw);
        Commands.output("truncate", "-s", "64M", raw);
        Commands.output(
                "qemu-img", "convert", "-O", "qcow2", raw, folder.resolve(name).toString());
        return folder.resolve(name);
    }

    /** A minimal installer disc. Its guest finds {@link #disk} on it as {@code system.raw}. */
    public static Path disc(Path folder, String name, String label) throws IOException {
        Path tree = Files.createDirectories(folder.resolve(name + ".tree"));
        Files.delete(disk(tree, "system"));
        for (Path file : List.of(
                Lab.GUEST_IMAGE.resolve("kernel"),
                Lab.GUEST_IMAGE.resolve("initrd"),
                Path.of("/usr/lib/ISOLINUX/isolinux.bin"),
                Path.of("/usr/lib/syslinux/modules/bios/ldlinux.c32"))) {
            Files.copy(file, tree.resolve(file.getFileName()));
        }
        Files.writeString(tree.resolve("isolinux.cfg"), MENU.formatted("disc"));
        Commands.output(
                "xorriso",
                "-as",
                "mkisofs",
                "-quiet",
                "-r",
                "-V",
                label,
                "-b",
                "isolinux.bin",
                "-no-emul-boot",
                "-boot-load-size",
                "4",
                "-boot-info-table",
                "-o",
                folder.resolve(name).toString(),
                tree.toString());
        return folder.resolve(name);
    }

    /** Waits for a guest's agent, and has it run a script that must succeed. */
    public static String shell(LabHost host, String domain, String script) {
        Waits.await()
                .alias(domain + " has booted")
                .until(() -> host.virsh("dumpxml", "--domain", domain).contains("state='connected'"));
        String started = host.virsh("qemu-agent-command", "--domain", domain, """
            {"execute":"guest-exec","arguments":{"path":"/bin/sh","input-data":"%s","capture-output":true}}""".formatted(
                        Base64.getEncoder().encodeToString(("exec 2>&1; set -e\n" + script).getBytes(UTF_8))));
        String status = Waits.await()
                .until(
                        () -> host.virsh(
                                "qemu-agent-command", "--domain", domain, """
            {"execute":"guest-exec-status","arguments":{"pid":%s}}""".formatted(started.replaceAll("\\D", ""))),
                        answer -> answer.contains("\"exited\":true"));
        String output = Pattern.compile("\"out-data\":\"([^\"]*)\"")
                .matcher(status)
                .results()
                .map(found -> new String(Base64.getDecoder().decode(found.group(1)), UTF_8))
                .findFirst()
                .orElse("");
        assertThat(status).as(output).contains("\"exitcode\":0");
        return output.strip();
    }
}
