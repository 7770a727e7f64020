package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Nodes;

/** The overview of all hosts. */
public final class DashboardView extends StackPane {
    private static final PseudoClass WARNING = PseudoClass.getPseudoClass("warning");

    public DashboardView(
            DashboardViewModel model,
            Consumer<Concern> showConcern,
            Consumer<MachineViewModel> showMachine,
            Consumer<HostViewModel> showStorage) {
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
        GridPane storage = Nodes.named("fleet-storage", new GridPane(24, 2));
        model.storage.subscribe(now -> fill(storage, now, showStorage));
        getChildren()
                .add(Nodes.scrolling(Nodes.styled(
                        new VBox(
                                new ConcernsCard(model, showConcern).build(),
                                card(Messages.get("fleet.capacity.title"), capacity),
                                card(Messages.get("fleet.storage.title"), storage),
                                busiest),
                        "stack",
                        "cards")));
    }

    private static VBox card(String title, Node content) {
        return Cards.card(Nodes.label(title, "panel-title"), content);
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
                                        Messages.get("fleet.capacity.cpuInUse"),
                                        Messages.get("fleet.capacity.memoryInUse"),
                                        Messages.get("fleet.capacity.running"),
                                        Messages.get("fleet.capacity.vcpus"),
                                        Messages.get("fleet.capacity.memory")))
                        .map(heading -> Nodes.label(heading, "muted", "small-text"))
                        .toArray(Node[]::new));
        int row = 1;
        for (DashboardViewModel.Capacity host : hosts) {
            double cpu = host.busyCpus() / host.cpus();
            grid.addRow(
                    row++,
                    Nodes.label(host.name(), "host-name"),
                    gauge(cpu, Units.percent(Math.rint(100 * cpu)), 44),
                    gauge(host.usedBytes() / host.memoryBytes(), Units.bytes(host.usedBytes()), 68),
                    Nodes.label(Messages.get("common.partOf", host.running(), host.machines())),
                    Nodes.label(Messages.get("fleet.capacity.onCpus", host.vcpus(), host.cpus())),
                    Nodes.label(Messages.get(
                            "common.partOf", Units.bytes(host.assignedBytes()), Units.bytes(host.memoryBytes()))));
        }
    }

    private static void fill(GridPane grid, DashboardViewModel.Storage storage, Consumer<HostViewModel> show) {
        grid.getChildren().clear();
        int row = 0;
        for (DashboardViewModel.PoolUse pool : storage.pools()) {
            Hyperlink name = new Hyperlink(pool.name());
            name.setMnemonicParsing(false);
            name.setOnAction(event -> show.accept(pool.host()));
            grid.addRow(
                    row++,
                    Nodes.styled(Nodes.row(name, Nodes.label(pool.host().name(), "muted", "small-text")), "busy-row"),
                    gauge(pool.share(), Units.percent(Math.rint(100 * pool.share())), 44),
                    Nodes.unshrinkable(Nodes.label(
                            Messages.get("common.partOf", Units.bytes((double) pool.usedBytes()), Units.bytes((double)
                                    pool.capacityBytes())))),
                    Nodes.unshrinkable(Nodes.label(
                            Messages.get("fleet.storage.free", Units.bytes((double) pool.freeBytes())), "muted")));
        }
        if (!storage.remark().isEmpty()) {
            grid.add(Nodes.paragraph(storage.remark(), "muted"), 0, row, 4, 1);
        }
    }

    /** The figure has a fixed width, so that the bars of a column line up. */
    private static Node gauge(double share, String figure, double figureWidth) {
        ProgressBar bar = Nodes.growing(
                Nodes.styled(new ProgressBar(Double.isFinite(share) ? Math.min(1, share) : 0), "medium", "usage-bar"));
        bar.pseudoClassStateChanged(WARNING, share >= StorageConcerns.NEARLY_FULL);
        bar.setMaxWidth(Double.MAX_VALUE);
        bar.setPrefWidth(60);
        bar.setAccessibleText(figure);
        Label label = Nodes.label(figure);
        label.setMinWidth(figureWidth);
        HBox gauge = Nodes.row(bar, label);
        GridPane.setHgrow(gauge, Priority.ALWAYS);
        return gauge;
    }
}
