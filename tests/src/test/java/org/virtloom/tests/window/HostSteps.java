package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.scene.control.MenuButton;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import org.virtloom.model.text.Words;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;

/** What a user does on the pages of a host. */
record HostSteps(App app) {
    /** Opens a page of the host that is shown, as its shortcut would. */
    void open(HostPage page) {
        app.runMenuItem("page-" + Words.of(page));
    }

    /** Selects the row that has a cell with this text, wherever it is scrolled to. */
    void select(String query, String text) {
        Waits.eventually(() -> assertThat(cells(query)).anyMatch(row -> row.contains(text)));
        TableView<Object> table = app.find(query);
        app.robot.interact(() -> {
            int row = IntStream.range(0, table.getItems().size())
                    .filter(index -> cells(table, index).contains(text))
                    .findFirst()
                    .orElseThrow();
            table.getSelectionModel().select(row);
            table.scrollTo(row);
        });
    }

    /** The cells of every row, also of those out of sight. */
    List<List<String>> cells(String query) {
        TableView<Object> table = app.find(query);
        return App.onFx(() -> IntStream.range(0, table.getItems().size())
                .mapToObj(index -> cells(table, index))
                .toList());
    }

    List<String> firstColumn(String query) {
        return cells(query).stream().map(row -> row.get(0)).toList();
    }

    void awaitRow(String query, String... texts) {
        Waits.eventually(() -> assertThat(cells(query))
                .anySatisfy(row -> assertThat(String.join(" ", row)).contains(texts)));
    }

    void awaitNoRow(String query, String text) {
        Waits.eventually(() -> assertThat(cells(query)).noneMatch(row -> row.contains(text)));
    }

    /** Runs an action of a table's More menu. */
    void more(String query, String action) {
        MenuButton menu = app.find(query + "-more");
        Waits.await()
                .alias(action + " is enabled")
                .until(() -> App.onFx(() -> menu.getItems().stream()
                        .anyMatch(item -> item.getId().equals("menu-" + action) && !item.isDisable())));
        app.click(query + "-more");
        app.click("#menu-" + action);
    }

    /** Chooses a volume for the open form, in the picker. */
    void pick(String pool, String volume) {
        app.click("#browse-volumes");
        app.choose("#field-picker-pool", pool);
        select("#volumes", volume);
        app.click("#choose-volume");
        Waits.await().until(() -> !app.shows("#choose-volume"));
    }

    /** Waits until the newest job has ended well, and has these words in its title or outcome. */
    void awaitJob(String words) {
        Waits.eventually(() -> assertThat(App.onFx(() -> app.services().jobs().all().stream()
                        .limit(1)
                        .map(job -> JobSteps.state(job) + " " + job.title() + " "
                                + job.text().getValue())
                        .collect(Collectors.joining())))
                .startsWith("DONE")
                .contains(words));
    }

    void submitRefused(String cause) {
        app.click("#submit");
        app.awaitText("#form-problem", cause);
    }

    void cancel() {
        app.click("#cancel");
        Waits.await().until(() -> !app.shows("#submit"));
    }

    private static List<String> cells(TableView<Object> table, int index) {
        return table.getColumns().stream().map(column -> text(column, index)).toList();
    }

    private static <V> String text(TableColumn<Object, V> column, int index) {
        TableCell<Object, V> cell = column.getCellFactory().call(column);
        cell.setItem(column.getCellData(index));
        return cell.getText();
    }
}
