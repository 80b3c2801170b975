"""The protocol's parts, by reader: the manager, the inspector and the auditor."""
