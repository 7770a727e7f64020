package org.virtloom.ui.host.devices;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.devices.NodeDevicesViewModel.Branch;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;

/** A host's Devices page. */
public final class NodeDevicesView extends StackPane {
    private static final int ROW_HEIGHT = 30;

    private final NodeDevicesViewModel model;
    private final TreeTableView<Branch> tree = Nodes.named("node-devices", new TreeTableView<>(new TreeItem<>()));
    private final Set<String> collapsed = new HashSet<>();
    private boolean rebuilding;

    public NodeDevicesView(NodeDevicesViewModel model, Dialogs dialogs) {
        this.model = model;
        Command xml = model.xml(device -> showXml(dialogs, device));
        tree.setShowRoot(false);
        tree.setFixedCellSize(ROW_HEIGHT);
        tree.setAccessibleText(Messages.get("resources.page.DEVICES"));
        tree.setColumnResizePolicy(TreeTableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        tree.setContextMenu(new ContextMenu(
                Controls.menuItem(model.detach()), Controls.menuItem(model.reattach()), Controls.menuItem(xml)));
        Label placeholder = Nodes.paragraph("", "muted", "blank-text");
        placeholder.textProperty().bind(model.emptyText());
        tree.setPlaceholder(placeholder);
        model.table.columns().forEach(this::addColumn);
        tree.getSelectionModel().selectedItemProperty().subscribe((before, item) -> {
            if (!rebuilding) {
                model.table.select(
                        item == null || item.getValue() == null
                                ? ""
                                : item.getValue().key());
            }
        });
        model.tree().subscribe(this::show);
        TextField filter = Nodes.named("node-devices-filter", new TextField());
        filter.setPromptText(Messages.get("resources.filter"));
        filter.setAccessibleText(Messages.get("resources.filterOf", Messages.get("resources.page.DEVICES")));
        filter.textProperty().bindBidirectional(model.table.filter());
        HBox bar = Nodes.styled(
                Nodes.row(
                        Controls.segments(
                                "arrangement",
                                List.of(NodeDevicesViewModel.Arrangement.values()),
                                way -> Messages.of("hostobjects.by", way),
                                model.arrangement),
                        Controls.explained(model.detach(), Feather.LOG_OUT, "small", "flat"),
                        Controls.explained(model.reattach(), Feather.LOG_IN, "small", "flat"),
                        Controls.explained(xml, Feather.CODE, "small", "flat"),
                        Nodes.spacer(),
                        filter),
                "tab-bar",
                "table-bar");
        getChildren().add(new BlankView(model.table.blank(), new VBox(bar, Nodes.growing(tree))));
    }

    private void addColumn(ItemsViewModel.Column<NodeDevice> spec) {
        boolean first = tree.getColumns().isEmpty();
        TreeTableColumn<Branch, String> column = new TreeTableColumn<>(spec.title());
        Columns.size(column, spec.width(), 0);
        column.setSortable(false);
        column.setCellValueFactory(cell ->
                new ReadOnlyObjectWrapper<>(Optional.ofNullable(cell.getValue().getValue())
                        .map(branch -> first
                                ? branch.label()
                                : branch.device().map(spec.text()).orElse(""))
                        .orElse("")));
        tree.getColumns().add(column);
    }

    private void show(List<Branch> branches) {
        rebuilding = true;
        tree.getSelectionModel().clearSelection();
        tree.getRoot().getChildren().setAll(branches.stream().map(this::item).toList());
        IntStream.range(0, tree.getExpandedItemCount())
                .filter(row -> model.table
                        .selected()
                        .getValue()
                        .map(NodeDevice::name)
                        .equals(Optional.of(tree.getTreeItem(row).getValue().key())))
                .findFirst()
                .ifPresent(tree.getSelectionModel()::select);
        rebuilding = false;
        if (tree.getSelectionModel().isEmpty()) {
            model.table.select("");
        }
    }

    private TreeItem<Branch> item(Branch branch) {
        TreeItem<Branch> item = new TreeItem<>(branch);
        item.setExpanded(
                !collapsed.contains(branch.key()) || !model.table.filter().get().isBlank());
        item.expandedProperty().subscribe((before, open) -> {
            if (open) {
                collapsed.remove(branch.key());
            } else {
                collapsed.add(branch.key());
            }
        });
        item.getChildren().setAll(branch.children().stream().map(this::item).toList());
        return item;
    }

    private static void showXml(Dialogs dialogs, NodeDevice device) {
        CodeView code = Nodes.named("device-document", CodeView.forXml());
        code.setText(device.xml());
        code.setEditable(false);
        code.setPrefSize(680, 400);
        dialogs.inform(Messages.get("resources.xmlOf", device.name()), code);
    }
}
