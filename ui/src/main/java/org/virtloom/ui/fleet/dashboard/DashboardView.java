package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The overview of all hosts. */
public final class DashboardView extends StackPane {
    private static final int MOST_CONCERNS = 50;

    public DashboardView(
            DashboardViewModel model, Consumer<Concern> showConcern, Consumer<MachineViewModel> showMachine) {
        VBox concerns = Nodes.named("concerns", new VBox(2));
        model.concerns.subscribe(all -> {
            concerns.getChildren()
                    .setAll(all.stream()
                            .limit(MOST_CONCERNS)
                            .map(concern -> concern(concern, showConcern))
                            .toList());
            if (all.isEmpty() || all.size() > MOST_CONCERNS) {
                concerns.getChildren()
                        .add(Nodes.label(
                                all.isEmpty()
                                        ? Messages.get("fleet.concern.none")
                                        : Messages.get("jobs.quit.more", all.size() - MOST_CONCERNS),
                                "muted"));
            }
        });
        Cards busiest = new Cards(240);
        busiest.getStyleClass().add("flush");
        busiest.getChildren()
                .addAll(
                        busiest("busiest-cpu", Messages.get("fleet.busiest.cpu"), model.byCpu, showMachine),
                        busiest("busiest-disk", Messages.get("fleet.busiest.disk"), model.byDisk, showMachine),
                        busiest(
                                "busiest-network",
                                Messages.get("fleet.busiest.network"),
                                model.byNetwork,
                                showMachine));
        GridPane capacity = Nodes.named("capacity", new GridPane(24, 6));
        model.capacities.subscribe(all -> fill(capacity, all));
        getChildren()
                .add(Nodes.scrolling(Nodes.styled(
                        new VBox(
                                card(Messages.get("fleet.concern.title"), concerns),
                                busiest,
                                card(Messages.get("fleet.capacity.title"), capacity)),
                        "stack",
                        "cards")));
    }

    private static VBox card(String title, Node content) {
        return Cards.card(Nodes.label(title, "panel-title"), content);
    }

    private static Node concern(Concern concern, Consumer<Concern> show) {
        Node icon = Icons.of(Icons.forTone(concern.tone()), "toned");
        Nodes.setTone(icon, concern.tone());
        return Nodes.row(
                icon,
                Nodes.growing(Nodes.paragraph(concern.text())),
                Controls.button(
                        Command.always("show-concern", Messages.get("migration.show"), () -> show.accept(concern)),
                        "flat",
                        "small",
                        "accent"));
    }

    private static Node busiest(
            String id,
            String title,
            ObservableValue<List<DashboardViewModel.Busy>> machines,
            Consumer<MachineViewModel> show) {
        VBox rows = Nodes.named(id, new VBox());
        machines.subscribe(all -> rows.getChildren()
                .setAll(
                        all.isEmpty()
                                ? List.of(Nodes.label(Messages.get("fleet.busiest.none"), "muted"))
                                : all.stream()
                                        .map(busy -> {
                                            Hyperlink name =
                                                    new Hyperlink(busy.machine().name());
                                            name.setMnemonicParsing(false);
                                            name.setOnAction(event -> show.accept(busy.machine()));
                                            return Nodes.styled(
                                                    Nodes.row(
                                                            name,
                                                            Nodes.label(
                                                                    busy.machine()
                                                                            .host()
                                                                            .name(),
                                                                    "muted",
                                                                    "small-text"),
                                                            Nodes.spacer(),
                                                            Nodes.unshrinkable(Nodes.label(busy.figure()))),
                                                    "busy-row");
                                        })
                                        .toList()));
        return card(title, rows);
    }

    private static void fill(GridPane grid, List<DashboardViewModel.Capacity> hosts) {
        grid.getChildren().clear();
        grid.addRow(
                0,
                (hosts.isEmpty()
                                ? Stream.of(Messages.get("shell.nothingConnected"))
                                : Stream.of(
                                        Messages.get("machines.column.HOST"),
                                        Messages.get("fleet.capacity.running"),
                                        Messages.get("fleet.capacity.vcpus"),
                                        Messages.get("fleet.capacity.memory")))
                        .map(heading -> Nodes.label(heading, "muted", "small-text"))
                        .toArray(Node[]::new));
        int row = 1;
        for (DashboardViewModel.Capacity host : hosts) {
            ProgressBar bar = Nodes.styled(
                    new ProgressBar(
                            host.memoryBytes() == 0 ? 0 : Math.min(1, host.assignedBytes() / host.memoryBytes())),
                    "medium");
            bar.setMaxWidth(Double.MAX_VALUE);
            GridPane.setHgrow(bar, Priority.ALWAYS);
            grid.addRow(
                    row++,
                    Nodes.label(host.name(), "host-name"),
                    Nodes.label(Messages.get("common.partOf", host.running(), host.machines())),
                    Nodes.label(Messages.get("fleet.capacity.onCpus", host.vcpus(), host.cpus())),
                    Nodes.label(Messages.get(
                            "common.partOf", Units.bytes(host.assignedBytes()), Units.bytes(host.memoryBytes()))),
                    bar);
        }
    }
}
