package org.virtloom.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.console.Picture;
import org.virtloom.model.platform.Environment;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabDesktop;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabKerberos;
import org.virtloom.tests.lab.LabPki;
import org.virtloom.tests.lab.LabScreen;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;

/** The deb, installed by dpkg into a root of its own, and run outside the checkout with no JDK available. */
@LabTest
@Tag("packaging")
class InstalledTest {
    private static final int MAGENTA = 0xff00ff;
    private static final int FOCUS_BLUE = 0x0969da;
    private static final int CHART_ORANGE = 0xe8730c;

    @TempDir
    static Path folder;

    private static Path root;
    private static Path deb;

    @TempDir
    Path home;

    @BeforeAll
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    static void buildAndInstall() throws IOException {
        ProcessBuilder build =
                new ProcessBuilder(Lab.PROJECT.resolve("packaging/build").toString(), "deb");

        deb = Commands.output(build)
                .lines()
                .filter(file -> file.endsWith(".deb"))
                .map(Lab.PROJECT::resolve)
                .findFirst()
                .orElseThrow();
        root = folder.resolve("root");
        // With the system's list of packages, dpkg checks the dependencies for real.
        Files.copy(
                Path.of("/var/lib/dpkg/status"),
                Files.createDirectories(root.resolve("var/lib/dpkg")).resolve("status"));
        dpkg("--install", deb.toString());
        Path tools = Files.createDirectory(folder.resolve("tools"));
        for (String tool : List.of("bash", "readlink", "ssh")) {
            Files.createSymbolicLink(
                    tools.resolve(tool), Environment.current().program(tool).orElseThrow());
        }
    }

    @AfterAll
    static void removingItLeavesNothing() {
        dpkg("--purge", "virtloom");
        assertThat(root.toFile().list()).containsExactly("var");
    }

    @Test
    void itIsSmallAndHasWhatADesktopNeeds() throws IOException {
        assertThat(Files.size(deb)).isLessThanOrEqualTo(60_000_000);
        assertThat(Commands.output("dpkg-deb", "--field", deb.toString(), "Depends"))
                .contains("libgtk-3-0", "libxtst6", "libasound2", "libc6")
                .doesNotContain("jdk", "jre", "libvirt");
        assertThat(Stream.of(
                        "applications/org.virtloom.Virtloom.desktop",
                        "metainfo/org.virtloom.Virtloom.metainfo.xml",
                        "icons/hicolor/scalable/apps/org.virtloom.Virtloom.svg",
                        "man/man1/virtloom.1.gz",
                        "bash-completion/completions/virtloom",
                        "zsh/vendor-completions/_virtloom",
                        "fish/vendor_completions.d/virtloom.fish"))
                .allSatisfy(file ->
                        assertThat(root.resolve("usr/share").resolve(file)).isNotEmptyFile());
        List<String> credited = Pattern.compile("`([\\w.-]+)\\*`")
                .matcher(Files.readString(root.resolve("usr/share/doc/virtloom/THIRD-PARTY-NOTICES.md")))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(root.resolve("opt/virtloom/lib/app/lib")
                        .toFile()
                        .list((parent, name) -> name.endsWith(".jar") && !name.startsWith("virtloom")))
                .isNotEmpty()
                .allMatch(jar -> credited.stream().anyMatch(jar::startsWith), "is in the notices");
    }

    @Test
    void overTlsItDrawsAChartFromItsArchiveOfClasses() throws IOException {
        int port = Commands.freePort();
        try (LabHost host = LabHost.start(prepared ->
                        LabPki.create(prepared.folder().resolve("pki")).server(port, false));
                LabGuest guest = LabGuest.define(host, "charted");
                LabDesktop desktop = new LabDesktop(home)) {
            guest.virsh("start");
            Path client = new LabPki(host.folder().resolve("pki")).client("admin");
            ProcessBuilder virtloom = installed(
                    "-c",
                    "qemu+tls://127.0.0.1:" + port + "/session?pkipath=" + client,
                    "--show-domain-performance",
                    "charted");
            virtloom.environment().put("_JAVA_OPTIONS", "-Xlog:class+load:file=classes.log");
            desktop.open(virtloom);
            // Longer than a legend's mark, so it is a line.
            Waits.eventually(
                    () -> assertThat(desktop.longestRunOf(CHART_ORANGE)).isGreaterThan(25));
            assertThat(home.resolve("classes.log"))
                    .content()
                    .contains(
                            "org.virtloom.ui.app.Workspace source: shared objects file",
                            "javafx.scene.Scene source: shared objects file")
                    .doesNotContain("BouncyCastleProvider");
            assertQuiet();
        }
    }

    @Test
    void overSshItAsksForThePassphraseAndShowsAConsole(LabHost host) throws IOException {
        LabScreen screen = new LabScreen(host);
        try (LabSsh ssh = new LabSsh(host);
                LabGuest guest = LabGuest.define(
                                host, "installed", screen.device() + "<graphics type='vnc' listen='127.0.0.1'/>")
                        .boot();
                LabDesktop desktop = new LabDesktop(home)) {
            screen.show(
                    guest,
                    new Picture(
                            640,
                            480,
                            IntStream.generate(() -> MAGENTA).limit(640 * 480).toArray()));
            ssh.setPassphrase("sesame");
            desktop.open(installed("-c", ssh.netcatUri(), "--show-domain-console", "installed"));
            Waits.eventually(() -> desktop.run("xdotool search --onlyvisible --name ^Virtloom$ windowfocus --sync"));
            // Keys are lost until the field has the focus, which its frame shows.
            Waits.eventually(() -> assertThat(desktop.longestRunOf(FOCUS_BLUE)).isGreaterThan(150));
            desktop.run("xdotool key s e s a m e Return");
            Waits.eventually(() -> assertThat(desktop.longestRunOf(MAGENTA)).isGreaterThan(400));
            assertQuiet();
        }
    }

    @Test
    void itsRuntimeCanLogInWithKerberos() throws IOException {
        List<LabKerberos> started = new ArrayList<>();
        try (LabHost host = LabHost.start(prepared -> {
                    started.add(new LabKerberos(prepared));
                    prepared.write(
                            "config/libvirt.conf", "mech_list: gssapi\nkeytab: " + prepared.folder() + "/keytab\n");
                    return "auth_tcp = \"sasl\"\n";
                });
                LabKerberos kerberos = started.get(0)) {
            kerberos.getTicket();
            ProcessBuilder list = installed("list", "-c", host.testDriverUri("/default"));
            list.environment().putAll(kerberos.variables());
            assertThat(Commands.output(list)).startsWith("test\t");
        }
    }

    private void assertQuiet() {
        assertThat(home.resolve("state/virtloom/virtloom-0.log")).content().doesNotContain("WARNING", "SEVERE");
        assertThat(home.resolve("terminal")).content().doesNotContain("Exception", "Error");
    }

    private ProcessBuilder installed(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of(root.resolve("usr/bin/virtloom").toString()), Stream.of(arguments))
                        .toList());
        builder.environment().clear();
        builder.environment().putAll(Map.of("PATH", folder.resolve("tools").toString(), "HOME", home.toString()));
        return builder;
    }

    private static void dpkg(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(
                        Stream.of(
                                "dpkg",
                                "--root=" + root,
                                "--log=/dev/null",
                                "--force-not-root",
                                "--force-script-chrootless",
                                "--no-triggers"),
                        Stream.of(arguments))
                .toList());
        builder.environment().merge("PATH", ":/usr/sbin:/sbin", String::concat);
        Commands.output(builder);
    }
}
