CREATE TABLE checks (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    project TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'queued',
    created TEXT NOT NULL,
    finished TEXT,
    work TEXT NOT NULL,
    names TEXT NOT NULL,
    message TEXT,
    summary TEXT,
    files TEXT,
    announce INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX checks_by_project ON checks (project, number);
CREATE INDEX checks_by_state ON checks (state, number);
CREATE TABLE tokens (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    project TEXT,
    is_first INTEGER NOT NULL DEFAULT 0,
    created TEXT NOT NULL
);
CREATE TABLE watched (path TEXT PRIMARY KEY, digest TEXT NOT NULL);

INSERT INTO checks VALUES (1, '0123456789abcdef0123456789abcdef', 'Scuola', 'done', '2026-12-21T10:00:00Z', '2026-12-21T10:00:09Z',
    '{"models": ["model.ifc"], "job": null, "clash_with": [], "language": "en", "reports": [], "cut_penetrations": false}',
    '{"model.ifc": "rev1.ifc"}', NULL,
    '{"verdict": "fail", "passed": 5, "failed": 1, "unchecked": 0, "clashes": 0, "utilisation": 1.2, "governing": "Shear", "seconds": 8.0}',
    '{"rev1.checked.ifc": "model.checked.ifc", "results.json": "results.json"}', 0);
INSERT INTO checks VALUES (2, 'fedcba9876543210fedcba9876543210', 'Scuola', 'queued', '2026-12-21T11:00:00Z', NULL,
    '{"models": ["model.ifc"], "job": "job.toml", "clash_with": [], "language": "it", "reports": [], "cut_penetrations": false}',
    '{"model.ifc": "rev2.ifc", "job.toml": "rev2.portante.toml"}', NULL, NULL, NULL, 0);
-- The SHA-256 of "abc", from FIPS 180-2.
INSERT INTO tokens VALUES (1, 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad', 'Scuola', 0, '2026-12-21T09:00:00Z');
PRAGMA user_version = 1;
