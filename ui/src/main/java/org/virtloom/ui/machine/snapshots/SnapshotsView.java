package org.virtloom.ui.machine.snapshots;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;

/** The tree of snapshots, with its actions above it and the details of the selected one. */
public final class SnapshotsView extends VBox {

    private static final javafx.util.Duration LOOK_EVERY = javafx.util.Duration.seconds(3);
    private static final int ROWS_ABOVE_SELECTION = 3;
    private static final int WIDTH_FOR_SIDE = 1000;
    private static final PseudoClass BELOW = PseudoClass.getPseudoClass("below");

    private final SnapshotsViewModel model;
    private final TableView<SnapshotTree.Row> table = Nodes.named("snapshots", new TableView<>());
    private final VBox details = Nodes.named("snapshot-details", new VBox());
    // A strong reference: a binding's sources hold it only weakly, so it would be garbage collected.
    private final ObservableValue<Boolean> inView;
    private List<Object> detailsShown = List.of();
    private List<Snapshot> broken = List.of();
    private boolean syncing;

    public SnapshotsView(SnapshotsViewModel model) {
        this.model = model;
        getStylesheets().add(Themes.stylesheet("snapshots"));
        buildTable();
        Region bar = Controls.actionBar(
                model.refresh,
                Controls.explained(model.create, Feather.CAMERA, "small"),
                Controls.explained(model.revert, Feather.ROTATE_CCW, "flat", "small"),
                Controls.explained(model.describe, Feather.EDIT_2, "flat", "small"),
                Controls.explained(model.delete, Feather.TRASH_2, "flat", "small"));
        ScrollPane side = Nodes.styled(Nodes.scrolling(details), "snapshot-side");
        side.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        BlankView body = new BlankView(model.derive(model::blank), arranged(side));
        body.setMinHeight(0);
        getChildren().addAll(bar, Nodes.growing(Nodes.named("snapshots-page", body)));
        model.changed.changes().subscribe(unused -> sync());

        Timeline looking = new Timeline(new KeyFrame(LOOK_EVERY, event -> model.poll()));
        looking.setCycleCount(Animation.INDEFINITE);
        inView = Nodes.windowInView(this).flatMap(shown -> model.showing().map(onTop -> shown && onTop));
        inView.subscribe(shown -> {
            model.setInView(shown);
            if (shown) {
                looking.play();
            } else {
                looking.stop();
            }
        });
    }

    /** The details stand beside the table, or below it where the table's columns would be cut short. */
    private Region arranged(Region side) {
        BorderPane pane = new BorderPane(table);
        pane.setMinSize(0, 0);
        widthProperty().map(width -> width.doubleValue() < WIDTH_FOR_SIDE).subscribe(below -> {
            pane.setRight(null);
            pane.setBottom(below ? side : null);
            pane.setRight(below ? null : side);
            side.pseudoClassStateChanged(BELOW, below);
        });
        return pane;
    }

    private void buildTable() {
        table.setAccessibleText(Messages.get("snapshots.table"));
        table.setFixedCellSize(LineageCell.ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
        table.setMinSize(0, 0);
        addColumn(Messages.get("snapshots.name"), 215, row -> row).setCellFactory(unused -> new LineageCell());
        addColumn(
                Messages.get("snapshots.taken"),
                158,
                row -> Units.dateAndTime(row.snapshot().createdSeconds() * 1000));
        addColumn(Messages.get("snapshots.state"), 76, row -> row.snapshot().stateWords());
        addColumn(
                Messages.get("snapshots.kind"),
                160,
                row -> broken.contains(row.snapshot())
                        ? Messages.get("snapshots.kind.broken")
                        : row.snapshot().kindWords());
        addColumn(
                Messages.get("snapshots.description"),
                130,
                row -> row.snapshot().description().lines().findFirst().orElse(""));
        table.setContextMenu(new ContextMenu(Stream.of(model.revert, model.describe, model.delete, model.create)
                .map(Controls::menuItem)
                .toArray(MenuItem[]::new)));
        table.getSelectionModel().selectedItemProperty().subscribe((before, row) -> {
            if (!syncing && row != null) {
                model.select(row.snapshot());
            }
        });
        Controls.openOnDoubleClickOrEnter(table, model.describe);
        table.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.DELETE) {
                model.delete.run();
            }
        });
    }

    private <T> TableColumn<SnapshotTree.Row, T> addColumn(
            String title, int width, Function<SnapshotTree.Row, T> value) {
        TableColumn<SnapshotTree.Row, T> column = new TableColumn<>(title);
        Columns.size(column, width, 60);
        column.setSortable(false);
        column.setReorderable(false);
        column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(value.apply(cell.getValue())));
        table.getColumns().add(column);
        return column;
    }

    private void sync() {
        List<SnapshotTree.Row> rows = model.rows();
        Optional<String> before = Optional.ofNullable(table.getSelectionModel().getSelectedItem())
                .map(row -> row.snapshot().name());
        Optional<Snapshot> selected = model.selected();
        syncing = true;
        if (!broken.equals(model.broken())) {
            broken = model.broken();
            table.refresh();
        }
        if (!rows.equals(table.getItems())) {
            table.getItems().setAll(rows);
        }
        int index = selected.map(rows.stream().map(SnapshotTree.Row::snapshot).toList()::indexOf)
                .orElse(-1);
        if (index != table.getSelectionModel().getSelectedIndex()) {
            table.getSelectionModel().clearAndSelect(index);
        }
        if (!before.equals(selected.map(Snapshot::name)) && index >= 0) {
            table.scrollTo(Math.max(0, index - ROWS_ABOVE_SELECTION));
        }
        syncing = false;
        List<Object> wanted = List.of(selected, selected.map(model::caveat));
        if (!wanted.equals(detailsShown)) {
            detailsShown = wanted;
            details.getChildren()
                    .setAll(selected.map(this::detailsOf)
                            .orElseGet(() -> List.of(Nodes.paragraph(Messages.get("snapshots.selectOne"), "muted"))));
        }
    }

    private List<Node> detailsOf(Snapshot snapshot) {
        List<Node> parts = new ArrayList<>(List.of(Nodes.paragraph(snapshot.name(), "snapshot-name")));
        if (!snapshot.description().isEmpty()) {
            parts.add(Nodes.paragraph(snapshot.description()));
        }
        String caveat = model.caveat(snapshot);
        if (!caveat.isEmpty()) {
            parts.add(NoticesView.banner(
                    broken.contains(snapshot) ? Tone.WARNING : Tone.NEUTRAL, Nodes.paragraph(caveat)));
        }
        for (SnapshotsViewModel.Fact fact : model.facts(snapshot)) {
            Label value = Nodes.paragraph(fact.value());
            value.setContextMenu(new ContextMenu(Controls.menuItem(
                    Command.always("copy-fact", Messages.get("common.copy"), () -> Controls.copy(fact.value())))));
            parts.add(new VBox(Nodes.label(fact.label(), "muted"), value));
        }
        return parts;
    }
}
