package org.virtloom.model.domain;

/** Why a disk's last request failed. */
public enum DiskError {
    UNSPECIFIED,
    NO_SPACE
}
