package org.virtloom.ui.machine.overview;

import java.util.List;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.SettingFields;

/** Asks for a machine's new name, from anywhere that has an {@link Editor}. */
public final class Rename {
    private Rename() {}

    public static Command command(Editor editor) {
        return editor.command("rename", Messages.get("overview.rename"), Rename::draft);
    }

    // The title is offered too, since a running machine cannot be renamed.
    private static Draft draft(EditContext context) {
        boolean active = context.documents().live().isPresent();
        SettingFields fields =
                new SettingFields(context, context.configuration(), List.of(DomainSetting.NAME, DomainSetting.TITLE));
        guardName(context, fields);
        return new Draft(Messages.get("overview.renameTitle"))
                .intro(active ? Messages.get("overview.renameRunning") : "")
                .button(Messages.get("overview.renameTitle"))
                .domain(fields);
    }

    static void guardName(EditContext context, SettingFields fields) {
        Field field = fields.get(DomainSetting.NAME);
        field.lock(context.documents().live().isPresent() ? Messages.get("edit.renameActive") : "")
                .check(name -> {
                    if (name.contains("/")) {
                        throw new InputException(Text.of("overview.slashInName"));
                    }
                    if (field.isChanged()
                            && context.machine().host().machines().stream()
                                    .anyMatch(other -> !other.equals(context.machine())
                                            && other.name().equals(name))) {
                        throw new InputException(Text.of(
                                "overview.nameTaken", context.machine().host().name(), name));
                    }
                });
    }
}
