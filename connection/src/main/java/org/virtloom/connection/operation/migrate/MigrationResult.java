package org.virtloom.connection.operation.migrate;

import java.util.List;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.text.Text;

/**
 * Where a guest is after its migration.
 *
 * @param words the message that says where it is, with anything else that the user must know
 * @param oldCopy the files that stay on the source and can be deleted
 */
public record MigrationResult(GuestLocation location, Text words, List<MoveMarks.OldCopy> oldCopy) {
    public boolean hasMoved() {
        return location.place() == GuestLocation.Place.DESTINATION;
    }
}
