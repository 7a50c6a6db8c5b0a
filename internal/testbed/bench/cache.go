package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

// A cache keeps outcomes from one run of the benchmark to the next. Its file has
// a line of JSON for each, written as soon as it is measured.
type cache struct {
	file     *os.File
	outcomes map[string]outcome
	digests  map[string]string // by path of a binary
}

type cacheLine struct {
	Key string
	outcome
}

func openCache(path string) (*cache, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	c := &cache{file, map[string]outcome{}, map[string]string{}}
	for lines := json.NewDecoder(file); lines.More(); {
		var line cacheLine
		if err := lines.Decode(&line); err != nil {
			return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
		}
		c.outcomes[line.Key] = line.outcome
	}
	return c, nil
}

// key names all that the outcome of p depends on, apart from the machine.
func (c *cache) key(p process) (string, error) {
	if c.digests[p.binary] == "" {
		binary, err := digest(p.binary)
		if err != nil {
			return "", err
		}
		c.digests[p.binary] = binary
	}
	inputs, err := digest(p.inputs...)
	return fmt.Sprint(p.tool, p.flags, p.env, p.caps, c.digests[p.binary], " ", inputs), err
}

func (c *cache) put(key string, o outcome) error {
	c.outcomes[key] = o
	return json.NewEncoder(c.file).Encode(cacheLine{key, o})
}

// digest returns a hash of the contents of some files. It reads them in pieces,
// since the size of this process is a floor under the memory measured for others.
func digest(paths ...string) (string, error) {
	hash := sha256.New()
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		_, err = io.Copy(hash, file)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%.12x", hash.Sum(nil)), nil
}
