package org.virtloom.ui.machine.console;

import java.time.Duration;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.LiveQueries;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.Picture;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;

/** A small picture of the selected machine's screen, taken again every few seconds while it can be seen. */
public final class ThumbnailViewModel {
    private static final int WIDEST = 640;
    private static final Duration PAUSE = Duration.ofSeconds(10);
    // Stepping through the list of machines should not fetch megabytes for each.
    private static final Duration SETTLING = Duration.ofMillis(400);

    /** One run of a machine. */
    private record Run(MachineViewModel machine, int id) {}

    final BooleanProperty inView = new SimpleBooleanProperty();
    final Command openConsole;

    private final ConfigViewModel config;
    private final JobsViewModel jobs;
    private final Loader<Run, Picture> loader;
    private final ObjectProperty<Optional<Picture>> picture = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty absence = new SimpleStringProperty("");

    private boolean taking;
    private long round;

    public ThumbnailViewModel(Editor editor, Runnable showConsole) {
        config = editor.config();
        jobs = editor.jobs();
        loader = new Loader<>(
                jobs.ui(),
                run -> run.machine().host(),
                run -> LiveQueries.screenshot(run.machine().domain()).map(full -> full.shrunkTo(WIDEST)));
        loader.changed().listen(this::take);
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
        Optional<Run> run =
                target.filter(shown -> obstacle.isEmpty()).map(shown -> new Run(shown.machine(), shown.runId()));
        boolean another = !run.equals(loader.subject());
        boolean wanted = run.isPresent() && inView.get();
        if (another || run.isEmpty()) {
            picture.set(Optional.empty());
            absence.set(
                    run.isPresent()
                            ? Messages.get("console.thumbnail.loading")
                            : target.map(unused -> obstacle).orElseGet(this::whyNoTarget));
        }
        if (another || wanted != taking) {
            taking = wanted;
            round++;
            loader.setInView(false);
            loader.setSubject(run);
            after(SETTLING, () -> loader.setInView(wanted));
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

    private void take() {
        loader.value().ifPresent(small -> picture.set(Optional.of(small)));
        loader.failure().ifPresent(failure -> absence.set(failure.cause().toString()));
        if (loader.isInView()) {
            after(PAUSE, loader::reload);
        }
    }

    private void after(Duration delay, Runnable task) {
        long number = round;
        if (taking) {
            jobs.scheduler().after(delay, jobs.ui(), () -> {
                if (round == number) {
                    task.run();
                }
            });
        }
    }
}
