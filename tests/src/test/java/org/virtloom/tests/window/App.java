package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.stage.Window;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.Environment;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.app.Launch;
import org.virtloom.ui.app.Opening;
import org.virtloom.ui.app.Workspace;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.Services;

/** The application in a headless window, used as a user would. An exception or a logged warning fails the test. */
public final class App extends WindowInput implements AutoCloseable {
    public final List<String> printed = new CopyOnWriteArrayList<>();

    private final Workspace workspace;
    private final LoggedFaults faults;

    private App(Launch launch) {
        try {
            FxToolkit.registerPrimaryStage();
        } catch (TimeoutException e) {
            throw new IllegalStateException(e);
        }

        faults = new LoggedFaults();
        workspace = onFx(() -> {
            Platform.setImplicitExit(false);
            Thread.currentThread()
                    .setUncaughtExceptionHandler(
                            (thread, fault) -> Logger.getLogger("").log(Level.SEVERE, "uncaught", fault));
            Workspace started = new Workspace(new Launch(
                    launch.environment(),
                    launch.defaults(),
                    launch.demo(),
                    launch.target(),
                    launch.machine(),
                    launch.tab(),
                    launch.opening(),
                    launch.file(),
                    Optional.of(printed::add)));
            started.start();
            return started;
        });
    }

    public static App start(Path home) {
        return start(home, false, null, null, DetailTab.OVERVIEW);
    }

    public static App connectedTo(Path home, String target) {
        return start(home, false, target, null, DetailTab.OVERVIEW);
    }

    public static App connectedTo(Environment environment, String target) {
        return start(environment, false, target, null, DetailTab.OVERVIEW, Opening.NOTHING);
    }

    public static App start(Path home, boolean demo, String target, String machine, DetailTab tab) {
        return start(Drivers.environment(home, Map.of()), demo, target, machine, tab, Opening.NOTHING);
    }

    public static App opening(Path home, String target, Opening opening, String machine) {
        return start(Drivers.environment(home, Map.of()), false, target, machine, DetailTab.OVERVIEW, opening);
    }

    /** As {@code virtloom -c TARGET FILE} does. */
    public static App withFile(Environment environment, String target, Path file) {
        return new App(new Launch(
                environment,
                ClientDefaults.read(environment),
                false,
                Optional.of(target),
                Optional.empty(),
                DetailTab.OVERVIEW,
                Opening.CREATOR,
                Optional.of(file),
                Optional.empty()));
    }

    public static App start(Environment environment) {
        return start(environment, false, null, null, DetailTab.OVERVIEW, Opening.NOTHING);
    }

    public static App onConsole(Environment environment, String target, String machine) {
        return start(environment, false, target, machine, DetailTab.CONSOLE, Opening.NOTHING);
    }

    private static App start(
            Environment environment, boolean demo, String target, String machine, DetailTab tab, Opening opening) {
        return new App(new Launch(
                environment,
                ClientDefaults.read(environment),
                demo,
                Optional.ofNullable(target),
                Optional.ofNullable(machine),
                tab,
                opening,
                Optional.empty(),
                Optional.empty()));
    }

    public static void writeConfig(Path home, String text) throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve(".config/libvirt")).resolve("libvirt.conf"), text);
    }

    public Services services() {
        return workspace.services();
    }

    /** Submits the open form, and waits until it has closed and its job says something. */
    public void submit(String outcome) {
        submit();
        Waits.eventually(() -> assertThat(onFx(() -> services().jobs().all().stream()
                        .findFirst()
                        .filter(job -> job.outcome()
                                .getValue()
                                .filter(Outcome::isSuccess)
                                .isPresent())
                        .map(job -> job.title() + " " + job.text().getValue())
                        .orElse("")))
                .contains(outcome));
    }

    /** Returns and clears the errors that would otherwise fail the test. */
    public List<String> takeFaults() {
        return faults.take();
    }

    @Override
    public void close() {
        onFx(() -> {
            List<Window> windows = new ArrayList<>(Window.getWindows());
            Collections.reverse(windows);
            windows.forEach(Window::hide);
            workspace.close();
            return null;
        });
        WaitForAsyncUtils.waitForFxEvents();
        faults.close();
        assertThat(faults.take()).as("warnings and exceptions").isEmpty();
    }
}
