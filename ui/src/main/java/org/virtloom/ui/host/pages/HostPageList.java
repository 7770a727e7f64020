package org.virtloom.ui.host.pages;

import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.collections.FXCollections;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** The list of a host's pages, below the hosts. */
public final class HostPageList extends VBox {
    private static final int ROW_HEIGHT = 27;
    private static final int PADDING = 14;
    private static final double LEAST_ROWS = 5.5;

    public HostPageList(HostPagesViewModel model) {
        getStyleClass().addAll("sidebar", "host-pages");
        getStylesheets().add(Themes.stylesheet("resources"));
        Label host = Nodes.label("", "muted", "small-text");
        host.textProperty().bind(model.hostName());
        ListView<HostPage> list =
                Nodes.named("host-pages", new ListView<>(FXCollections.observableArrayList(HostPage.values())));
        list.setAccessibleText(Messages.get("resources.pages"));
        list.setFixedCellSize(ROW_HEIGHT);
        list.setPrefHeight(HostPage.values().length * ROW_HEIGHT + PADDING);
        list.setCellFactory(unused -> {
            ListCell<HostPage> cell = new ListCell<>();
            cell.itemProperty().subscribe(page -> {
                cell.setId(page == null ? null : model.open(page).id());
                cell.setText(page == null ? null : page.title());
                cell.setGraphic(page == null ? null : Icons.of(icon(page)));
            });
            return cell;
        });
        model.page().subscribe(page -> list.getSelectionModel().select(page));
        list.getSelectionModel().selectedItemProperty().subscribe((before, page) -> {
            if (page != null && page != model.page().getValue()) {
                model.open(page).run();
            }
        });
        list.disableProperty().bind(Bindings.isEmpty(model.hosts()));
        // With many hosts, the rarer pages give way.
        list.setMinHeight(LEAST_ROWS * ROW_HEIGHT + PADDING);
        getChildren().addAll(host, list);
    }

    /** For the Host menu. */
    public static List<MenuItem> menuItems(HostPagesViewModel model) {
        List<HostPage> pages = List.of(HostPage.values());
        return pages.stream()
                .map(page -> Controls.menuItem(model.open(page), "Alt+" + (pages.indexOf(page) + 1) % 10))
                .toList();
    }

    private static Ikon icon(HostPage page) {
        return switch (page) {
            case MACHINES -> Feather.MONITOR;
            case OVERVIEW -> Feather.PIE_CHART;
            case EVENTS -> Feather.LIST;
            case SUMMARY -> Feather.ACTIVITY;
            case STORAGE -> Feather.HARD_DRIVE;
            case NETWORKS -> Feather.SHARE_2;
            case DEVICES -> Feather.CPU;
            case INTERFACES -> Feather.LINK;
            case FILTERS -> Feather.SHIELD;
            case SECRETS -> Feather.KEY;
        };
    }
}
