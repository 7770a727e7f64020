package org.virtloom.ui.shell;

import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import org.virtloom.ui.fleet.table.LayoutViewModel;
import org.virtloom.ui.fleet.table.MachineTableViewModel;
import org.virtloom.ui.kit.widgets.DividerMemory;

/** The table of machines, with the selected one's details beside or below it. */
final class MachinesPane extends SplitPane {
    private static final double LIST_WIDTH = 280;
    private static final double TABLE_SHARE = 0.32;

    MachinesPane(MachineTableViewModel model, Node table, Node details) {
        LayoutViewModel layout = model.layout();
        setResizableWithParent(table, false);
        // Below the table, the pane stays open even without a selection. Otherwise it would open over the clicked row.
        Runnable arrange = () -> {
            boolean below = layout.detailsBelow().getValue();
            boolean open = layout.showsDetails().getValue()
                    && (below || !model.selection().all().isEmpty());
            setOrientation(below ? Orientation.VERTICAL : Orientation.HORIZONTAL);
            if (open && getItems().size() == 1) {
                getItems().add(details);
            } else if (!open) {
                getItems().remove(details);
            }
        };
        getItems().add(table);
        DividerMemory.keep(
                this,
                "machines",
                length -> getOrientation() == Orientation.VERTICAL ? length * TABLE_SHARE : LIST_WIDTH);
        layout.changed().listen(arrange);
        model.selection().changed().listen(arrange);
        arrange.run();
    }
}
