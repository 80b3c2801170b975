"""Tables, clipboard text and meter exports, read into the core's inputs."""
