package org.virtloom.ui.kit;

import java.util.List;
import java.util.Optional;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Messages that are shown at the top of the window until they are dismissed or no longer true. */
public final class Notices {
    /** One message; a later one with the same key takes its place. */
    public record Notice(String key, Tone tone, String text, String detail, List<Command> commands) {}

    private static final Logger LOG = LoggerFactory.getLogger(Notices.class);

    private final ObservableList<Notice> notices = FXCollections.observableArrayList();

    public ObservableList<Notice> all() {
        return notices;
    }

    public void show(Notice notice) {
        LOG.info("{} {}", notice.text(), notice.detail());
        dismiss(notice.key());
        notices.add(notice);
    }

    public void warn(String text) {
        show(new Notice(text, Tone.WARNING, text, "", List.of()));
    }

    public void dismiss(String key) {
        notices.removeIf(notice -> notice.key().equals(key));
    }

    /** For a command that has no button to say why it cannot run. */
    public void runOrExplain(Command command) {
        Optional.of(command.obstacle().getValue())
                .filter(obstacle -> !obstacle.isEmpty())
                .ifPresentOrElse(this::warn, command::run);
    }
}
