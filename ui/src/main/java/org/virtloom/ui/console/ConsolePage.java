package org.virtloom.ui.console;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.layout.Region;

/** What the Console tab needs of its two pages. */
interface ConsolePage {
    Region content();

    /** What takes the keyboard. */
    Node surface();

    /** Whether the surface shows a console that takes keys. */
    ObservableValue<Boolean> takesKeys();

    /** A line on who has the keyboard. */
    ObservableValue<String> status();

    /** Builds the page's part of the tool bar. */
    List<Node> controls();
}
