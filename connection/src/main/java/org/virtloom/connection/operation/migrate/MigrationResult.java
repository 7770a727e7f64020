package org.virtloom.connection.operation.migrate;

import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.text.Text;

/** Where a guest is after its migration. {@code words} say so, with what else the user has to know. */
public record MigrationResult(GuestLocation location, Text words) {
    public boolean hasMoved() {
        return location.place() == GuestLocation.Place.DESTINATION;
    }
}
