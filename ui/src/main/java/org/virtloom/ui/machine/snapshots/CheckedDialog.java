package org.virtloom.ui.machine.snapshots;

import java.util.Map;
import java.util.Optional;
import javafx.scene.layout.Region;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormDialog;

/** Shows a {@link CheckedForm}. */
public final class CheckedDialog {
    private CheckedDialog() {}

    public static void show(Dialogs dialogs, CheckedForm model) {
        Map<Field, Region> special = Map.of(model.checksField, new ChecklistView(model.checklist));
        FormDialog.show(dialogs, model.form, field -> Optional.ofNullable(special.get(field)));
    }
}
