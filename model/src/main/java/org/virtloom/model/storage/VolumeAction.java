package org.virtloom.model.storage;

import java.util.List;

/** What libvirt can do with volumes in some kinds of pool, and not in others. */
public enum VolumeAction {
    CREATE("iscsi iscsi-direct scsi mpath gluster"),
    DELETE("iscsi iscsi-direct scsi mpath"),
    /** Making a volume as the copy of another. */
    CLONE_INTO("iscsi iscsi-direct scsi mpath gluster zfs sheepdog"),
    GROW("iscsi iscsi-direct scsi mpath gluster zfs logical disk"),
    WIPE("gluster zfs sheepdog"),
    /** Uploading and downloading. */
    TRANSFER("iscsi-direct gluster rbd sheepdog");

    private final String lackedBy;

    VolumeAction(String lackedBy) {
        this.lackedBy = lackedBy;
    }

    /** An unknown pool type is assumed to support the action, and libvirt refuses if it does not. */
    boolean worksIn(String poolType) {
        return !List.of(lackedBy.split(" ")).contains(poolType);
    }
}
