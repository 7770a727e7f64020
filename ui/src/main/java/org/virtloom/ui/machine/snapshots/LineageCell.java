package org.virtloom.ui.machine.snapshots;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.shape.Circle;
import javafx.scene.shape.MoveTo;
import javafx.scene.shape.Path;
import javafx.scene.shape.QuadCurveTo;
import javafx.scene.shape.VLineTo;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Nodes;

/** A snapshot's name, preceded by its part of the tree lines. */
final class LineageCell extends TableCell<SnapshotTree.Row, SnapshotTree.Row> {
    static final int ROW_HEIGHT = 30;

    private static final double LANE_WIDTH = 16;
    private static final double MIDDLE = ROW_HEIGHT / 2.0;

    @Override
    protected void updateItem(SnapshotTree.@Nullable Row row, boolean empty) {
        super.updateItem(row, empty);
        if (row == null || empty) {
            setGraphic(null);
            setAccessibleText(null);
            return;
        }
        Label name = Nodes.label(row.snapshot().name());
        HBox box = Nodes.styled(new HBox(lines(row), name), "lineage");
        if (row.current()) {
            box.getChildren().add(Nodes.unshrinkable(Nodes.label(Messages.get("snapshots.current"), "current-mark")));
        }
        setGraphic(box);
        setAccessibleText(Stream.of(
                        name.getText(),
                        row.current() ? Messages.get("snapshots.current") : "",
                        row.link() == SnapshotTree.Link.NONE
                                ? ""
                                : Messages.get(
                                        "snapshots.childOf", row.snapshot().parent()))
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining(", ")));
    }

    private static Pane lines(SnapshotTree.Row row) {
        double x = centre(row.lane());
        Path path = Nodes.styled(new Path(), "lineage-line");
        for (int lane = 0; lane < row.lane(); lane++) {
            path.getElements().addAll(new MoveTo(centre(lane), 0), new VLineTo(ROW_HEIGHT));
        }
        if (row.link() == SnapshotTree.Link.ABOVE) {
            path.getElements().addAll(new MoveTo(x, 0), new VLineTo(MIDDLE));
        } else if (row.link() == SnapshotTree.Link.LANE_TO_THE_LEFT) {
            path.getElements()
                    .addAll(new MoveTo(x - LANE_WIDTH, 0), new QuadCurveTo(x - LANE_WIDTH, MIDDLE, x, MIDDLE));
        }
        if (row.continues()) {
            path.getElements().addAll(new MoveTo(x, MIDDLE), new VLineTo(ROW_HEIGHT));
        }
        Circle dot = Nodes.styled(new Circle(x, MIDDLE, 4), row.current() ? "lineage-current" : "lineage-dot");
        Pane pane = new Pane(path, dot);
        pane.setMinSize((row.lane() + 1) * LANE_WIDTH, ROW_HEIGHT);
        pane.setPrefSize(pane.getMinWidth(), ROW_HEIGHT);
        return pane;
    }

    private static double centre(int lane) {
        return (lane + 0.5) * LANE_WIDTH;
    }
}
