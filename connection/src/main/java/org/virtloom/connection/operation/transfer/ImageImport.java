package org.virtloom.connection.operation.transfer;

import org.virtloom.connection.operation.Steps;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.storage.Volume;

/** The step that makes a new volume from an image. The volume is removed again if the operation fails. */
public record ImageImport(Steps steps) {
    public Volume of(Medium medium, String pool, String name) {
        return new Upload(steps).of(medium.local().orElseThrow(), pool, name);
    }
}
