package org.virtloom.ui.host.items;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.DividerMemory;
import org.virtloom.ui.kit.widgets.Nodes;

/** An {@link ItemsViewModel}: its actions above its table. */
public final class ItemsView<T> extends StackPane {
    private static final int ROW_HEIGHT = 30;
    private static final int BAR_WIDTH = 60;
    private static final int ROWS_WORTH_FILTERING = 8;

    private final ItemsViewModel<T> model;
    private final TableView<T> table = new TableView<>();
    private boolean syncing;

    /** {@code leading} is placed before the actions. */
    public ItemsView(ItemsViewModel<T> model, String title, Node... leading) {
        this.model = model;
        table.setId(model.id());
        table.setAccessibleText(title);
        table.setFixedCellSize(ROW_HEIGHT);
        table.setMinHeight(2 * ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        Label placeholder = Nodes.paragraph("", "muted", "blank-text");
        placeholder.textProperty().bind(model.emptyText());
        table.setPlaceholder(placeholder);
        model.columns().forEach(this::addColumn);
        table.setContextMenu(new ContextMenu(model.actions().stream()
                .map(action -> Controls.menuItem(action.command()))
                .toArray(MenuItem[]::new)));
        model.opener().ifPresent(command -> Controls.openOnDoubleClickOrEnter(table, command));
        table.getSelectionModel().selectedItemProperty().subscribe((before, item) -> {
            if (!syncing) {
                model.select(item == null ? "" : model.keyOf(item));
            }
        });
        model.rows().subscribe(this::showRows);
        model.selected().subscribe(item -> showSelection(true));
        getChildren().add(new BlankView(model.blank(), new VBox(bar(title, leading), Nodes.growing(table))));
        setMinSize(0, 0);
    }

    /** With its title in view, for a table that shares its page. */
    public static <T> ItemsView<T> titled(ItemsViewModel<T> model, String title) {
        return new ItemsView<>(model, title, Nodes.label(title, "panel-title", "items-title"));
    }

    /** One above the other. */
    public static Region split(Region upper, Region lower, String name, double share) {
        SplitPane split = new SplitPane(upper, lower);
        split.setOrientation(Orientation.VERTICAL);
        DividerMemory.keep(split, name, height -> height * share);
        return split;
    }

    private Node bar(String title, Node... leading) {
        HBox bar = Nodes.styled(Nodes.row(leading), "tab-bar", "table-bar");
        MenuButton more =
                Nodes.named(model.id() + "-more", Nodes.styled(new MenuButton(Messages.get("resources.more")), "flat"));
        for (ItemsViewModel.Action action : model.actions()) {
            icon(action.look())
                    .ifPresentOrElse(
                            icon -> bar.getChildren()
                                    .add(Controls.explained(
                                            action.command(),
                                            icon,
                                            "small",
                                            action.look() == ItemsViewModel.Look.ADD ? "adding" : "flat")),
                            () -> more.getItems().add(Controls.menuItem(action.command())));
        }
        Nodes.setShown(more, !more.getItems().isEmpty());
        TextField filter = Nodes.named(model.id() + "-filter", new TextField());
        filter.setPromptText(Messages.get("resources.filter"));
        filter.setAccessibleText(Messages.get("resources.filterOf", title));
        filter.setPrefColumnCount(10);
        filter.textProperty().bindBidirectional(model.filter());
        model.rows()
                .subscribe(rows -> Nodes.setShown(
                        filter,
                        model.all().size() > ROWS_WORTH_FILTERING
                                || !filter.getText().isEmpty()));
        bar.getChildren().addAll(Nodes.unshrinkable(more), Nodes.spacer(), filter);
        return bar;
    }

    private void showRows(List<T> rows) {
        syncing = true;
        table.getItems().setAll(rows);
        table.sort();
        syncing = false;
        showSelection(false);
    }

    private void showSelection(boolean reveal) {
        Optional<String> wanted = model.selected().getValue().map(model::keyOf);
        if (wanted.equals(
                Optional.ofNullable(table.getSelectionModel().getSelectedItem()).map(model::keyOf))) {
            return;
        }
        syncing = true;
        table.getSelectionModel().clearSelection();
        table.getItems().stream()
                .filter(item -> wanted.equals(Optional.of(model.keyOf(item))))
                .findFirst()
                .ifPresent(item -> {
                    table.getSelectionModel().select(item);
                    if (reveal) {
                        table.scrollTo(Math.max(0, table.getSelectionModel().getSelectedIndex() - 2));
                    }
                });
        syncing = false;
    }

    private void addColumn(ItemsViewModel.Column<T> spec) {
        TableColumn<T, T> column = new TableColumn<>(spec.title());
        Columns.size(column, spec.width(), Math.min(spec.width(), 70));
        column.setComparator(spec.order());
        column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(cell.getValue()));
        if (spec.figure()) {
            column.getStyleClass().add("figure");
        }
        column.setCellFactory(unused -> {
            TableCell<T, T> cell = new TableCell<>();
            // The end of a path says more than its beginning.
            cell.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
            cell.itemProperty().subscribe(item -> paint(cell, spec, Optional.ofNullable(item)));
            return cell;
        });
        table.getColumns().add(column);
    }

    private static <T> void paint(TableCell<T, T> cell, ItemsViewModel.Column<T> spec, Optional<T> item) {
        cell.setText(item.map(spec.text()).orElse(""));
        Nodes.setTone(cell, item.map(spec.tone()).orElse(Tone.NEUTRAL));
        cell.setGraphic(item.map(spec.bar()::applyAsDouble)
                .filter(share -> !share.isNaN())
                .map(share -> {
                    ProgressBar bar = Nodes.styled(new ProgressBar(share), "usage-bar");
                    bar.setPrefWidth(BAR_WIDTH);
                    return bar;
                })
                .orElse(null));
    }

    private static Optional<Ikon> icon(ItemsViewModel.Look look) {
        return Optional.ofNullable(
                switch (look) {
                    case ADD -> Feather.PLUS;
                    case START -> Feather.PLAY;
                    case STOP -> Feather.SQUARE;
                    case REFRESH -> Feather.REFRESH_CW;
                    case UPLOAD -> Feather.UPLOAD;
                    case DOWNLOAD -> Feather.DOWNLOAD;
                    case EDIT -> Feather.EDIT_2;
                    case XML -> Feather.CODE;
                    case DELETE -> Feather.TRASH_2;
                    case PIN -> Feather.ANCHOR;
                    case REVEAL -> Feather.EYE;
                    case MORE -> null;
                });
    }
}
