package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.MenuBar;
import javafx.scene.control.TabPane;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.TabAction;
import org.virtloom.ui.shell.palette.WindowActions;

@Tag("keyboard")
class PaletteTest {
    // These navigate, refresh, or are in a menu that the palette opens.
    private static final String NO_ACTION_OF_ITS_OWN = "(open|refresh|show|send|layout|terminal)-.*";

    @TempDir
    Path home;

    @Test
    void wordsAndTheirSynonymsLeadToTheForms() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            Map<String, String> forms = new LinkedHashMap<>();
            forms.put("rename", "Rename");
            forms.put("backup", "Back up web-1");
            forms.put("move", "Move");
            forms.put("resize disk", "Resize");
            forms.put("boot order", "Boot");
            forms.put("rollback", "Revert");
            forms.put("ram", "Memory");
            forms.put("memory", "Memory");
            forms.forEach((words, title) -> {
                app.runMenuItem("palette");
                app.fill("#palette-text", words);
                app.robot.type(KeyCode.ENTER);
                Waits.eventually(
                        () -> assertThat(app.text(".sheet-title")).as(words).contains(title));
                // A form's checks arrive by themselves, and move its buttons away from the pointer.
                app.robot.interact(app.<Button>find("#cancel")::fire);
            });
        }
    }

    @Test
    void itTellsApartActionsOfTheSameKindAndSaysWhatIsMissing() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.runMenuItem("palette");
            app.fill("#palette-text", "delete");
            app.awaitText(
                    "#palette",
                    "Delete… Machine (no machine is selected)",
                    "Delete a snapshot… Snapshots (no machine is selected)");
        }
    }

    @Test
    void itKnowsEveryActionOfEveryTab() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            Map<String, String> offered = new TreeMap<>();
            for (String machine : List.of("web-1", "db-replica")) {
                app.select(machine);
                for (DetailTab tab : DetailTab.values()) {
                    app.showTab(tab);
                    for (int index = 0;
                            index
                                    < Math.max(
                                            1,
                                            App.onFx(() -> Offered.innerPages().size()));
                            index++) {
                        int page = index;
                        app.robot.interact(() -> Offered.innerPages().stream()
                                .skip(page)
                                .findFirst()
                                .ifPresent(Runnable::run));
                        new Camera(app).settle();
                        TabPane tabs = app.find("#tabs");
                        app.robot.interact(() -> {
                            Offered.selectFirstRows();
                            Offered.commands(tabs.getSelectionModel()
                                            .getSelectedItem()
                                            .getContent())
                                    .forEach(command ->
                                            offered.put(command.id(), tab + " " + page + " " + command.label()));
                        });
                    }
                }
            }
            MenuBar menus = app.find(".menu-bar");
            App.onFx(() -> WindowActions.inMenus(menus)).forEach(entry -> offered.remove(entry.id()));
            Stream.of(TabAction.values()).forEach(action -> offered.remove(action.id()));
            assertThat(offered.keySet()).as("%s", offered).allMatch(id -> id.matches(NO_ACTION_OF_ITS_OWN));
        }
    }
}
