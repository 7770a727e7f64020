package org.virtloom.ui.fleet.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** The search field, and the menus that arrange the table. */
public final class TableControls {
    private static final int FIELD_WIDTH = 270;

    private final MachineTableViewModel model;
    private final Prompts prompts;
    private final TextField field = Nodes.named("search", new TextField());

    public TableControls(MachineTableViewModel model, Prompts prompts) {
        this.model = model;
        this.prompts = prompts;
    }

    /** {@code leave} moves the focus to the search results. */
    public Region searchBar(Runnable leave) {
        field.setPromptText(Messages.get("fleet.search.hint"));
        field.setAccessibleText(Messages.get("fleet.search.command"));
        field.setPrefWidth(FIELD_WIDTH);
        field.getStyleClass().add("left-pill");
        field.textProperty().bindBidirectional(model.search().text());
        field.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                field.clear();
            } else if (event.getCode() == KeyCode.ENTER || event.getCode() == KeyCode.DOWN) {
                event.consume();
                leave.run();
            }
        });
        MenuButton more = Nodes.named("searches", Nodes.styled(new MenuButton(), "right-pill", "arrow-only"));
        more.setAccessibleText(Messages.get("fleet.search.saved"));
        more.setMaxHeight(Double.MAX_VALUE);
        model.search().saved().subscribe(unused -> more.getItems().setAll(searchItems()));
        Label state = Nodes.named("search-standing", Nodes.label("", "muted", "small-text"));
        state.textProperty().bind(model.state());
        return Nodes.row(state, new HBox(field, more));
    }

    public Command find() {
        return Command.always("find", Messages.get("fleet.search.command"), () -> {
            field.requestFocus();
            field.selectAll();
        });
    }

    public List<MenuItem> menus() {
        LayoutViewModel layout = model.layout();
        Menu saved = menu("saved-searches", Messages.get("fleet.search.saved"), Stream.empty());
        model.search().saved().subscribe(unused -> saved.getItems().setAll(searchItems()));
        MenuItem details = Controls.checkItem(layout.toggleDetails(), layout.showsDetails());
        details.setAccelerator(KeyCombination.valueOf("Shortcut+D"));
        return List.of(
                details,
                Controls.checkItem(layout.toggleBelow(), layout.detailsBelow()),
                saved,
                groupMenu(),
                sortMenu(),
                menu("columns", Messages.get("fleet.columns"), columnItems()));
    }

    /** For a right click on a column's heading. */
    public ContextMenu headingMenu() {
        ContextMenu menu = new ContextMenu(columnItems().toArray(MenuItem[]::new));
        menu.getItems().addAll(new SeparatorMenuItem(), sortMenu(), groupMenu());
        return menu;
    }

    private Menu groupMenu() {
        LayoutViewModel layout = model.layout();
        return menu(
                "group-by",
                Messages.get("fleet.groupBy"),
                Stream.of(Grouping.values())
                        .map(grouping -> ticked(layout.groupBy(grouping), () -> layout.grouping() == grouping)));
    }

    private Menu sortMenu() {
        LayoutViewModel layout = model.layout();
        return menu(
                "sort-by",
                Messages.get("fleet.sortBy"),
                Stream.of(MachineColumn.values())
                        .map(column -> ticked(layout.sortCommand(column), () -> layout.sort() == column)));
    }

    private Stream<MenuItem> columnItems() {
        LayoutViewModel layout = model.layout();
        return Stream.of(MachineColumn.values())
                .skip(1)
                .map(column ->
                        ticked(layout.toggle(column), () -> layout.columns().contains(column)));
    }

    private List<MenuItem> searchItems() {
        SearchViewModel search = model.search();
        List<String> names = search.saved().getValue().keySet().stream()
                .sorted(NaturalOrder::compare)
                .toList();
        List<MenuItem> items = new ArrayList<>(
                names.stream().map(search::apply).map(Controls::menuItem).toList());
        items.add(Controls.menuItem(search.save(prompts)));
        if (!names.isEmpty()) {
            items.add(names.size(), new SeparatorMenuItem());
            items.add(menu(
                    "forget",
                    Messages.get("fleet.search.forget"),
                    names.stream().map(search::forget).map(Controls::menuItem)));
        }
        items.add(new SeparatorMenuItem());
        Stream.of("state:running", "state:trouble", "tag:", "host:", "ip:", "mac:", "disk:")
                .forEach(filter -> items.add(Controls.menuItem(Command.always("filter", filter, () -> {
                    field.requestFocus();
                    field.setText((field.getText() + " " + filter).strip());
                    field.end();
                }))));
        return items;
    }

    private MenuItem ticked(Command command, BooleanSupplier on) {
        return Controls.checkItem(command, model.layout().changed().changes().map(unused -> on.getAsBoolean()));
    }

    private static Menu menu(String id, String title, Stream<MenuItem> items) {
        Menu menu = new Menu(title, null, items.toArray(MenuItem[]::new));
        menu.setId("menu-" + id);
        return menu;
    }
}
