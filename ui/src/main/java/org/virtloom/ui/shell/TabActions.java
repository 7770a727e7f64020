package org.virtloom.ui.shell;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.detail.DetailViewModel;
import org.virtloom.ui.machine.detail.TabTools;
import org.virtloom.ui.shell.palette.PaletteViewModel;

/**
 * Runs the action of a tab from elsewhere: it shows the tab, waits until that has read its machine, and presses the
 * button.
 */
final class TabActions {
    private static final javafx.util.Duration PAUSE = javafx.util.Duration.millis(50);
    // A tab that shows no loading state may still be waiting for an answer.
    private static final int LOOKS_AT_A_QUIET_TAB = 30;

    /** A button or menu item. */
    private record Found(String obstacle, Runnable press, Node toFocus) {}

    private final DetailViewModel detail;
    private final Notices notices;
    private final Map<DetailTab, Node> built = new EnumMap<>(DetailTab.class);
    private final Timeline waiting = new Timeline();
    private Runnable showDetails = () -> {};
    private int quietLooks;

    TabActions(DetailViewModel detail, Notices notices) {
        this.detail = detail;
        this.notices = notices;
        waiting.setCycleCount(Animation.INDEFINITE);
        detail.selection().machine().subscribe((before, after) -> waiting.stop());
        detail.tab().subscribe((before, after) -> waiting.stop());
    }

    /** For a window in which the details can be closed. */
    void onDetailsWanted(Runnable show) {
        showDetails = show;
    }

    Node note(DetailTab tab, Node content) {
        built.put(tab, content);
        return content;
    }

    Command command(TabAction action) {
        Selection selection = detail.selection();
        return new Command(
                action.word(),
                action.label(),
                selection
                        .changed()
                        .changes()
                        .map(unused -> selection.obstacle(
                                machine -> action == TabAction.TAKE_SNAPSHOT || action == TabAction.BACK_UP
                                        ? machine.changeObstacle()
                                        : "")),
                () -> start(action));
    }

    List<PaletteViewModel.Entry> entries() {
        return Stream.of(TabAction.values())
                .filter(action -> action.suits(detail.selection().kind()))
                .map(action -> PaletteViewModel.Entry.of(command(action), Messages.of("detail.tab", action.tab), ""))
                .toList();
    }

    private void start(TabAction action) {
        showDetails.run();
        detail.tab().set(action.tab);

        quietLooks = 0;
        waiting.stop();
        waiting.getKeyFrames().setAll(List.of(new KeyFrame(PAUSE, tick -> look(action))));
        waiting.playFromStart();
    }

    private void look(TabAction action) {
        List<Node> nodes = Stream.ofNullable(built.get(action.tab))
                .flatMap(content ->
                        content instanceof TabTools tools ? Stream.of(content, tools.tools()) : Stream.of(content))
                .flatMap(TabActions::tree)
                .toList();
        nodes.forEach(node -> goTo(node, action.place));
        Optional<Found> found = nodes.stream()
                .flatMap(node -> find(node, action.id()))
                .min(Comparator.comparing(each -> !each.obstacle().isEmpty()));
        boolean reading =
                nodes.stream().anyMatch(node -> node instanceof ProgressIndicator && !(node instanceof ProgressBar));
        if (found.filter(each -> each.obstacle().isEmpty()).isPresent()) {
            waiting.stop();
            found.get().toFocus().requestFocus();
            if (!action.needsAChoice()) {
                found.get().press().run();
            }
        } else if (!reading && ++quietLooks > LOOKS_AT_A_QUIET_TAB) {
            waiting.stop();
            String name = action.label().replace("…", "");
            notices.show(new Notices.Notice(
                    "tab-action",
                    Tone.NEUTRAL,
                    found.map(each -> Messages.get("shell.notAvailable", name, each.obstacle()))
                            .orElseGet(() -> Messages.get("shell.notOffered", name)),
                    "",
                    List.of()));
        }
    }

    private static void goTo(Node node, String place) {
        if (node instanceof ToggleButton page
                && !page.isSelected()
                && page.getUserData() instanceof Enum<?> choice
                && choice.name().equals(place)) {
            page.fire();
        } else if (node instanceof TableView<?> table
                && !place.isEmpty()
                && table.getItems().contains(place)) {
            table.getSelectionModel().clearAndSelect(table.getItems().indexOf(place));
        }
    }

    private static Stream<Found> find(Node node, String id) {
        if (node instanceof MenuButton menu && id.equals(menu.getId())) {
            return Stream.of(new Found("", menu::show, menu));
        }
        if (node instanceof MenuButton menu) {
            return items(menu.getItems())
                    .flatMap(item -> Controls.commandOf(item)
                            .filter(command -> command.id().equals(id))
                            .stream())
                    .map(command -> new Found(command.obstacle().getValue(), command::run, menu));
        }
        return Controls.commandOf(node)
                .filter(command -> command.id().equals(id))
                .map(command -> new Found(command.obstacle().getValue(), command::run, node))
                .stream();
    }

    private static Stream<MenuItem> items(List<MenuItem> items) {
        return items.stream().flatMap(item -> item instanceof Menu menu ? items(menu.getItems()) : Stream.of(item));
    }

    private static Stream<Node> tree(Node node) {
        return Stream.concat(
                Stream.of(node),
                node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(TabActions::tree)
                        : Stream.empty());
    }
}
