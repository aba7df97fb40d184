"""Tests of realised LGDs against each other and against estimates."""
