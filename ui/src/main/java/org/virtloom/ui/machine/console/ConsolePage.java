package org.virtloom.ui.machine.console;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.widgets.BlankView;

/** What the Console tab needs of its two pages. */
interface ConsolePage {
    Region content();

    /** The node that receives keyboard input. */
    Node surface();

    /** Whether the surface shows a console that takes keys. */
    ObservableValue<Boolean> takesKeys();

    /** A status line that says whether the guest has the keyboard. */
    ObservableValue<String> status();

    /** Builds the page's part of the tool bar. */
    List<Node> controls();

    /**
     * A stopping machine changes state several times. The placeholder's buttons must not be replaced during a click.
     */
    static BlankView orBlank(ObservableValue<Optional<Blank>> blank, Node content) {
        ObjectProperty<Optional<Blank>> steady = new SimpleObjectProperty<>(Optional.empty());
        Function<Blank, List<String>> words = shown -> List.of(shown.title(), shown.text(), shown.detail());
        blank.subscribe(next -> {
            if (!next.map(words).equals(steady.get().map(words))) {
                steady.set(next);
            }
        });
        return new BlankView(steady, content);
    }
}
