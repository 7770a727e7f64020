package org.virtloom.ui.machine.console;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.console.Screenshots;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;

/** A small picture of the selected machine's screen, taken again every few seconds while it can be seen. */
public final class ThumbnailViewModel {
    private static final int WIDEST = 640;
    private static final long PAUSE_SECONDS = 10;
    // Stepping through the list of machines should not fetch megabytes for each.
    private static final long SETTLE_MILLIS = 400;

    final BooleanProperty inView = new SimpleBooleanProperty();
    final Command openConsole;

    private final ConfigViewModel config;
    private final Executor ui;
    private final ObjectProperty<Optional<Picture>> picture = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty absence = new SimpleStringProperty("");
    private Optional<List<Object>> pictured = Optional.empty();
    private boolean taking;
    private long round;

    public ThumbnailViewModel(Editor editor, Runnable showConsole) {
        config = editor.config();
        ui = editor.jobs().ui();
        openConsole = Command.always("open-console", Messages.get("console.open"), showConsole);
        config.changed().listen(this::follow);
        inView.subscribe(this::follow);
        follow();
    }

    ObservableValue<Optional<Picture>> picture() {
        return picture;
    }

    /** Why there is no picture. */
    ObservableValue<String> absence() {
        return absence;
    }

    private void follow() {
        Optional<Target> target = Target.of(config);
        String obstacle = target.map(ThumbnailViewModel::obstacle).orElse("");
        Optional<List<Object>> run =
                target.filter(shown -> obstacle.isEmpty()).map(shown -> List.of(shown.machine(), shown.runId()));
        boolean wanted = run.isPresent() && inView.get();
        if (!run.equals(pictured) || run.isEmpty()) {
            picture.set(Optional.empty());
            absence.set(
                    run.isPresent()
                            ? Messages.get("console.thumbnail.loading")
                            : target.map(unused -> obstacle).orElseGet(this::whyNoTarget));
        }
        if (!run.equals(pictured) || wanted != taking) {
            pictured = run;
            taking = wanted;
            round++;
            target.filter(shown -> wanted).ifPresent(shown -> takeAfter(SETTLE_MILLIS, shown.machine()));
        }
    }

    private String whyNoTarget() {
        return config.selection()
                .get()
                .filter(machine -> machine.domain().state().isActive())
                .map(machine -> machine.host().is(ConnectionState.CONNECTED)
                        ? Messages.get("console.thumbnail.loading")
                        : Messages.get("resources.offline"))
                .orElse(Messages.get("console.thumbnail.off"));
    }

    private static String obstacle(Target target) {
        if (target.xml().child("devices", "video").isEmpty()
                && Graphics.best(target.xml()).isEmpty()) {
            return Messages.get("console.none");
        }
        return target.machine().host().isReadOnly() ? Messages.get("console.thumbnail.readOnly") : "";
    }

    private void takeAfter(long millis, MachineViewModel machine) {
        long number = round;
        Executor current = task -> ui.execute(() -> {
            if (round == number) {
                task.run();
            }
        });
        CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS, current)
                .execute(() -> {
                    Domain domain = machine.domain();
                    CompletableFuture<Picture> taken = machine.host()
                            .withDriver(driver -> new Screenshots(driver).take(domain))
                            .thenApply(full -> full.shrunkTo(WIDEST));
                    Futures.whenDone(
                            taken,
                            current,
                            small -> picture.set(Optional.of(small)),
                            failure -> absence.set(Failures.of(failure).cause().toString()));
                    Futures.afterwards(
                            taken, current, () -> takeAfter(TimeUnit.SECONDS.toMillis(PAUSE_SECONDS), machine));
                });
    }
}
