package org.virtloom.ui.shell.sidebar;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.DoubleClicks;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.MachineDrag;
import org.virtloom.ui.kit.widgets.Nodes;

/** The sidebar: a tree of the hosts, their pages and the tags. */
public final class SidebarView extends VBox {
    private final SidebarViewModel model;
    private final TreeView<Place> tree = new TreeView<>(new TreeItem<>());
    private final Map<Place, TreeItem<Place>> items = new HashMap<>();
    private List<SidebarViewModel.Branch> branches = List.of();
    private Optional<Place> shown = Optional.empty();
    private boolean refreshing;

    /** {@code dropOn} gives what dropping machines on a host would do. */
    public SidebarView(
            SidebarViewModel model,
            Supplier<ContextMenu> hostMenu,
            Function<HostViewModel, Optional<Runnable>> dropOn) {
        this.model = model;
        getStyleClass().add("sidebar");
        tree.setId("hosts");
        tree.setShowRoot(false);
        tree.setAccessibleText(Messages.get("shell.sidebar"));
        tree.setCellFactory(unused -> {
            SidebarCell cell = new SidebarCell(model);
            MachineDrag.onto(cell, () -> hostAt(cell).flatMap(dropOn));
            // A double click connects a disconnected host. On any other row it expands or collapses.
            DoubleClicks.onDoubleClick(
                    cell,
                    first -> hostAt(cell)
                            .filter(host -> !host.isOpen() || host.is(ConnectionState.LOST))
                            .map(host -> model.hosts.connect()::run));
            return cell;
        });
        Controls.contextMenu(tree, hostMenu);
        tree.getSelectionModel().selectedItemProperty().subscribe((before, item) -> {
            if (!refreshing && item != null) {
                open(item.getValue());
            }
        });
        tree.setOnKeyPressed(event -> {
            boolean onHost = Optional.ofNullable(tree.getSelectionModel().getSelectedItem())
                    .filter(item -> item.getValue() instanceof Place.Page page
                            && page.page() == HostPage.MACHINES
                            && page.host().isPresent())
                    .isPresent();
            if (onHost && event.getCode() == KeyCode.ENTER) {
                model.hosts.connect().run();
            } else if (onHost && event.getCode() == KeyCode.DELETE) {
                model.hosts.remove().run();
            }
        });
        model.changed().changes().subscribe(unused -> refresh());
        Button add = Controls.button(model.hosts.add(), "flat", "sidebar-add");
        add.setGraphic(Icons.of(Feather.PLUS));
        add.setMaxWidth(Double.MAX_VALUE);
        getChildren().addAll(Nodes.growing(tree), add);
    }

    public void takeFocus() {
        tree.requestFocus();
    }

    private static Optional<HostViewModel> hostAt(SidebarCell cell) {
        return cell.isEmpty() ? Optional.empty() : SidebarViewModel.hostOf(cell.getItem());
    }

    // The model goes through intermediate states while it changes, and the selection must not follow them.
    private void open(Place place) {
        refreshing = true;
        model.open(place);
        refreshing = false;
        shown = Optional.of(model.current());
        refresh();
    }

    private void refresh() {
        if (refreshing) {
            return;
        }
        refreshing = true;
        List<SidebarViewModel.Branch> wanted = model.branches();
        if (!wanted.equals(branches)) {
            branches = wanted;
            shown = Optional.empty();
            items.clear();
            tree.getSelectionModel().clearSelection();
            tree.getRoot()
                    .getChildren()
                    .setAll(wanted.stream().map(this::branch).toList());
        }
        Place current = model.current();
        TreeItem<Place> item = items.get(current);
        if (item != null && !shown.equals(Optional.of(current))) {
            shown = Optional.of(current);
            item.getParent().setExpanded(true);
            tree.getSelectionModel().select(item);
            bringIntoView(tree.getRow(item));
        }
        refreshing = false;
    }

    private void bringIntoView(int row) {
        if (tree.lookup(".virtual-flow") instanceof VirtualFlow<?> flow && flow.getHeight() > 0) {
            Platform.runLater(() -> flow.scrollTo(row));
        }
    }

    private TreeItem<Place> branch(SidebarViewModel.Branch branch) {
        TreeItem<Place> item = items.computeIfAbsent(branch.place(), place -> new TreeItem<>(place));
        branch.children()
                .forEach(child -> item.getChildren().add(items.computeIfAbsent(child, place -> new TreeItem<>(place))));
        item.setExpanded(model.isUnfolded(branch.place()));
        item.expandedProperty().subscribe((before, unfolded) -> model.setUnfolded(branch.place(), unfolded));
        return item;
    }
}
