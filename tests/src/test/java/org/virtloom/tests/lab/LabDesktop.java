package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The application in a process of its own on a real X server, for what a headless window cannot show. */
public final class LabDesktop implements AutoCloseable {
    private final Process server;
    private final String display;
    private final Process app;

    public LabDesktop(Path home, String... arguments) throws IOException {
        server = new ProcessBuilder(
                        "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x720x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        display = ":" + server.inputReader().readLine();
        List<String> command = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "@" + Lab.PROJECT.resolve("packaging/jvm.options"),
                "-cp",
                System.getProperty("java.class.path"),
                "org.virtloom.ui.cli.Main"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = onDisplay(command)
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("terminal").toFile());
        builder.environment()
                .putAll(Map.of(
                        "HOME",
                        home.toString(),
                        "XDG_CONFIG_HOME",
                        home + "/config",
                        "XDG_STATE_HOME",
                        home + "/state"));
        app = builder.start();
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
        app.destroyForcibly().onExit().join();
        server.destroy();
    }

    private ProcessBuilder onDisplay(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().remove("WAYLAND_DISPLAY");
        builder.environment().put("DISPLAY", display);
        return builder;
    }
}
