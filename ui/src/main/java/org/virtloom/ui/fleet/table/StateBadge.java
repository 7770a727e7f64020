package org.virtloom.ui.fleet.table;

import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.ui.fleet.StateText;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** A machine's state as an icon and words, so that it never depends on colour alone. */
public final class StateBadge extends HBox {
    private final FontIcon icon = Icons.of(Feather.CIRCLE, "toned");
    private final Label state = Nodes.unshrinkable(Nodes.label(""));
    private final Label reason = Nodes.label("", "toned", "small-text");

    public StateBadge() {
        getStyleClass().add("state-badge");
        getChildren().addAll(icon, state, reason);
    }

    public void show(StateText text) {
        show(icon, text.look());
        Nodes.setTone(reason, text.look() == StateText.Look.TROUBLE ? Tone.BAD : Tone.NEUTRAL);
        state.setText(text.state());
        reason.setText(text.reason());
    }

    static void show(FontIcon icon, StateText.Look look) {
        icon.setIconCode(
                switch (look) {
                    case RUNNING -> Feather.PLAY_CIRCLE;
                    case PAUSED -> Feather.PAUSE_CIRCLE;
                    case ASLEEP -> Feather.MOON;
                    case SAVED -> Feather.SAVE;
                    case STALE -> Feather.WIFI_OFF;
                    case OFF -> Feather.POWER;
                    case TROUBLE -> Feather.ALERT_TRIANGLE;
                });
        Nodes.setTone(icon, look.tone());
    }
}
