package org.virtloom.tests.lab;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The application in a process of its own on a real X server, for what a headless window cannot show. */
public final class LabDesktop implements AutoCloseable {
    private static final int WIDTH = 1280;
    private static final int HEIGHT = 720;
    private static final int NEAR = 120;

    private final Process server;
    private final String display;
    private final Path home;
    private final List<Process> started = new ArrayList<>();
    private Process app;

    public LabDesktop(Path home) throws IOException {
        this.home = home;
        server = new ProcessBuilder(
                        "Xvfb",
                        "-displayfd",
                        "1",
                        "-nolisten",
                        "tcp",
                        "-noreset",
                        "-fbdir",
                        home.toString(),
                        "-screen",
                        "0",
                        WIDTH + "x" + HEIGHT + "x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        display = ":" + server.inputReader().readLine();
    }

    /** Starts the application from the classes under test. */
    public LabDesktop open(String... arguments) throws IOException {
        return open(virtloom(arguments));
    }

    public static ProcessBuilder virtloom(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "@" + Lab.PROJECT.resolve("packaging/jvm.options"),
                "-XX:CompilerDirectivesFile=" + Lab.PROJECT.resolve("packaging/jvm.directives"),
                "-cp",
                System.getProperty("java.class.path"),
                "org.virtloom.ui.cli.Main"));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    public LabDesktop open(ProcessBuilder application) throws IOException {
        app = start(application, "terminal");
        return this;
    }

    /** Starts an X client that lasts as long as the desktop. What it prints goes to a file in the home folder. */
    public Process start(ProcessBuilder client, String log) throws IOException {
        client.environment().keySet().removeIf(name -> name.matches("WAYLAND_DISPLAY|DBUS_.*|LIBVIRT_DEFAULT_URI"));
        client.environment()
                .putAll(Map.of(
                        "DISPLAY",
                        display,
                        "HOME",
                        home.toString(),
                        "XDG_CONFIG_HOME",
                        home + "/config",
                        "XDG_STATE_HOME",
                        home + "/state"));
        Process process = client.directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve(log).toFile())
                .start();
        started.add(process);
        return process;
    }

    public Process application() {
        return app;
    }

    /** Whether a window with this title, a regular expression, is on the screen. */
    public boolean shows(String title) {
        return Commands.run(onDisplay(List.of("xdotool", "search", "--onlyvisible", "--name", title)))
                        .status()
                == 0;
    }

    /** Gives input, and waits for the window or menu that it opens. */
    public void runUntilAWindowOpens(String words) {
        long before = windows();
        run(words);
        Waits.await().alias(words + " opens a window").until(() -> windows() > before);
    }

    /** Counts menus too, but not the windows of one pixel that hold them. */
    private long windows() {
        String listed = Commands.run(onDisplay(List.of(
                        "xdotool",
                        "search",
                        "--onlyvisible",
                        "--maxdepth",
                        "1",
                        "--name",
                        "",
                        "getwindowgeometry",
                        "--shell",
                        "%@")))
                .out();
        return listed.lines().filter(line -> line.matches("WIDTH=\\d{2,}")).count();
    }

    /** The length of the longest row of pixels on the screen that are near a colour. */
    public int longestRunOf(int rgb) throws IOException {
        byte[] dump = Files.readAllBytes(home.resolve("Xvfb_screen0"));
        int longest = 0;
        int run = 0;
        // The pixels end the file, each as blue, green, red and a spare byte.
        for (int at = dump.length - Integer.BYTES * WIDTH * HEIGHT; at < dump.length; at += Integer.BYTES) {
            int distance = 0;
            for (int part = 0; part < 3; part++) {
                distance += Math.abs(Byte.toUnsignedInt(dump[at + part]) - (rgb >> Byte.SIZE * part & 0xff));
            }
            run = distance < NEAR ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    /** Runs an X client, given as words without quoting. */
    public String run(String words) {
        return Commands.output(onDisplay(List.of(words.split(" "))));
    }

    /** Does what a window manager would: puts the window in the corner, and gives it the focus. */
    public void focusWindow() {
        Waits.eventually(() -> run("xdotool search --onlyvisible --name on.*Virtloom windowmove 0 0 windowfocus"));
    }

    /** For measuring: fails if the application ends meanwhile. */
    public void runFor(Duration span) {
        Waits.await().during(span).atMost(span.multipliedBy(2)).until(app::isAlive);
    }

    public Duration cpuTime() {
        return app.info().totalCpuDuration().orElseThrow();
    }

    @Override
    public void close() {
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroy);
        }
        server.destroy();
        server.onExit().join();
    }

    private ProcessBuilder onDisplay(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().remove("WAYLAND_DISPLAY");
        builder.environment().put("DISPLAY", display);
        // An alert must not reach the desktop of whoever runs the tests.
        builder.environment().put("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        return builder;
    }

    /** The colour at a place on the screen. */
    public int pixelAt(int x, int y) throws IOException {
        try (RandomAccessFile dump =
                new RandomAccessFile(home.resolve("Xvfb_screen0").toFile(), "r")) {
            dump.seek(dump.length() - (long) Integer.BYTES * (WIDTH * (HEIGHT - y) - x));
            return Integer.reverseBytes(dump.readInt()) & 0xff_ffff;
        }
    }
}
