package org.virtloom.tests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Waits;

/** A virtual screen with a window manager. */
final class VirtualDesktop implements AutoCloseable {
    private final Process screen;
    private final String display;
    private final Process windowManager;

    VirtualDesktop(Path home) throws IOException {
        screen = new ProcessBuilder("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x800x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        display = ":" + screen.inputReader().readLine();
        windowManager = Contender.on(variables(home), "openbox")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        // Until the window manager has begun its list of windows, nothing can follow that list.
        Waits.eventually(
                () -> assertThat(Commands.output(Contender.on(variables(home), "xprop", "-root", "_NET_CLIENT_LIST")))
                        .contains("(WINDOW)"));
    }

    /** What a program needs to run here, with its files in a folder. */
    Map<String, String> variables(Path home) {
        return Map.of(
                "DISPLAY",
                display,
                "XDG_CONFIG_HOME",
                home + "/config",
                "XDG_STATE_HOME",
                home + "/state",
                "XDG_CACHE_HOME",
                home + "/cache",
                "GSETTINGS_BACKEND",
                "memory",
                "NO_AT_BRIDGE",
                "1",
                "DBUS_SESSION_BUS_ADDRESS",
                "disabled:");
    }

    @Override
    public void close() {
        windowManager.destroy();
        screen.destroy();
    }
}
