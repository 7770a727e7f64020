package org.virtloom.ui.app;

import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.application.Platform;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Language;
import org.virtloom.model.text.Languages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.platform.PulseThrottle;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsFile;

/** Starts JavaFX, and returns when the user has quit. */
public final class Desktop {
    private static final Logger LOG = LoggerFactory.getLogger(Desktop.class);

    private static final CompletableFuture<Done> TOOLKIT = new CompletableFuture<>();
    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private Desktop() {}

    /** Starts JavaFX in the background, in parallel with parsing the command line, which takes about as long. */
    public static void warmUp() {
        if (!BEGUN.getAndSet(true)) {
            Worker.spawn("toolkit", () -> {
                try {
                    Platform.startup(() -> TOOLKIT.complete(Done.DONE));
                    Icons.prepare();
                } catch (RuntimeException | LinkageError e) {
                    TOOLKIT.completeExceptionally(e);
                }
            });
        }
    }

    /** Throws an {@link InputException} when no window can be opened. */
    public static void run(Launch launch) throws InputException {
        CompletableFuture<Done> ended = new CompletableFuture<>();
        try {
            warmUp();
            useLanguage(launch.environment());
            TOOLKIT.join();
            Platform.runLater(() -> {
                try {
                    open(launch, ended);
                } catch (RuntimeException | LinkageError e) {
                    ended.completeExceptionally(e);
                }
            });
            ended.join();
        } catch (RuntimeException | LinkageError e) {
            LOG.error("The window could not be opened", e);
            CurrentLanguage.set(Optional.empty());
            throw new InputException(
                    Text.of("cli.noWindow", String.valueOf(Futures.unwrap(e).getMessage())));
        }
    }

    // The default locale gives the language of JavaFX's own menus, such as Cut and Paste.
    private static void useLanguage(Environment environment) {
        Settings settings = new SettingsFile(AppFolders.of(environment).settingsFile(), LOG::info).peek();
        Language language = Languages.wanted(
                settings.preferences().language(),
                environment.variable("LANGUAGE").orElse(""),
                Locale.getDefault(Locale.Category.DISPLAY));
        Locale formats = Locale.getDefault(Locale.Category.FORMAT);
        Locale.setDefault(language.locale());
        Locale.setDefault(Locale.Category.FORMAT, formats);
        CurrentLanguage.set(Optional.of(language));
    }

    private static void open(Launch launch, CompletableFuture<Done> ended) {
        Platform.setImplicitExit(false);
        // By this name a desktop matches the windows with their menu entry. JavaFX has no public way to set it.
        if (launch.environment().system() == OperatingSystem.UNIX) {
            com.sun.glass.ui.Application.GetApplication().setName("org.virtloom.Virtloom");
        }
        Workspace workspace = new Workspace(launch);
        Thread.setDefaultUncaughtExceptionHandler(
                (thread, fault) -> LOG.error("Unexpected failure in {}", thread.getName(), fault));
        Futures.afterwards(workspace.ended(), Platform::runLater, () -> {
            workspace.close();
            Futures.afterwards(workspace.disconnected(), Runnable::run, () -> ended.complete(Done.DONE));
        });
        workspace.start();
        if (launch.environment().system() == OperatingSystem.UNIX) {
            PulseThrottle.install();
        }
    }
}
