package org.virtloom.ui.kit.widgets;

import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;

/** The banners at the top of a window. */
public final class NoticesView extends VBox {
    public NoticesView(Notices notices) {
        setId("notices");
        Runnable refresh = () -> getChildren()
                .setAll(notices.all().stream()
                        .map(notice -> banner(notice, notices))
                        .toList());
        // Weak, since the notices outlive a machine's window.
        InvalidationListener listener = unused -> refresh.run();
        getProperties().put(NoticesView.class, listener);
        notices.all().addListener(new WeakInvalidationListener(listener));
        refresh.run();
    }

    /** A coloured strip with an icon, a text and action buttons. */
    public static HBox banner(Tone tone, Label text, Node... actions) {
        HBox banner = Nodes.styled(Nodes.row(Icons.of(Icons.forTone(tone)), Nodes.growing(text)), "banner");
        banner.getChildren().addAll(actions);
        Nodes.setTone(banner, tone);
        return banner;
    }

    public static HBox banner(Failure problem) {
        return banner(Tone.BAD, Nodes.paragraph(problem.cause().toString()), Controls.detailsButton(problem.detail()));
    }

    private static Node banner(Notices.Notice notice, Notices notices) {
        HBox banner = banner(notice.tone(), Nodes.paragraph(notice.text()), Controls.detailsButton(notice.detail()));
        notice.commands().forEach(command -> banner.getChildren().add(Controls.button(command, "small")));
        banner.getChildren()
                .add(Controls.iconButton(
                        Command.always("dismiss", Messages.get("common.dismiss"), () -> notices.dismiss(notice.key())),
                        Feather.X));
        return banner;
    }
}
