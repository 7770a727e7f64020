package org.virtloom.ui.host.connections;

import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;

/** The steps of connecting to one host, updated as each one finishes. */
public final class DiagnosisViewModel {
    /** One step's outcome. */
    record Line(String title, boolean passed, String text, String detail) {}

    final ObservableList<Line> lines = FXCollections.observableArrayList();
    final BooleanProperty running = new SimpleBooleanProperty();

    private final HostViewModel host;
    private Runnable giveUp = () -> {};

    DiagnosisViewModel(HostViewModel host) {
        this.host = host;
        run();
    }

    String title() {
        return Messages.get("diagnosis.title", host.name());
    }

    Command again() {
        return new Command(
                "diagnose-again",
                Messages.get("diagnosis.again"),
                running.map(busy -> busy ? Messages.get("diagnosis.running") : ""),
                this::run);
    }

    String report() {
        return lines.stream()
                .map(line -> (line.title + ": " + line.text + "\n" + line.detail).strip())
                .collect(Collectors.joining("\n"));
    }

    void dispose() {
        giveUp.run();
    }

    private void run() {
        lines.clear();
        running.set(true);
        CompletableFuture<Boolean> walk = host.diagnose(
                result -> lines.add(new Line(
                        result.title().toString(),
                        result.passed(),
                        result.text().toString(),
                        result.detail())),
                () -> running.set(false));
        giveUp = () -> walk.cancel(false);
    }
}
