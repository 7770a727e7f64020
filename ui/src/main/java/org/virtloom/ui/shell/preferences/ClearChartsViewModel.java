package org.virtloom.ui.shell.preferences;

import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.charts.ChartHistoryViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Units;

/** How much room the charts' history takes, and the command that deletes it. */
public final class ClearChartsViewModel {
    final StringProperty size = new SimpleStringProperty("");
    final StringProperty problem = new SimpleStringProperty("");

    private final ChartHistoryViewModel charts;
    private final Prompts prompts;

    public ClearChartsViewModel(ChartHistoryViewModel charts, Prompts prompts) {
        this.charts = charts;
        this.prompts = prompts;
        measure();
    }

    Command clear() {
        return new Command(
                "clear-charts",
                Messages.get("settings.clearCharts") + "…",
                new SimpleStringProperty(charts.clearingObstacle()),
                () -> prompts.confirm(
                        new Prompts.Question(
                                Messages.get("settings.clearCharts.question"),
                                Messages.get("settings.clearCharts.consequence"),
                                Messages.get("settings.clearCharts")),
                        () -> {
                            problem.set("");
                            Futures.whenDone(charts.clear(), Runnable::run, done -> measure(), this::fail);
                        }));
    }

    private void measure() {
        Futures.whenDone(
                charts.bytes(),
                Runnable::run,
                bytes -> size.set(bytes == 0 ? Messages.get("settings.noCharts") : Units.bytes((double) bytes)),
                this::fail);
    }

    private void fail(Throwable cause) {
        problem.set(Failures.of(cause).cause().toString());
    }
}
