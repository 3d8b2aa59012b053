package project

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// A file is: magic, version (4 bytes), payload size (8), the deflated payload, and the CRC-32 of
// all that (4). Numbers are little-endian. Magic, version and CRC keep their places in every version.
const (
	magic      = "\x89LOOPCUBE\r\n\n"
	version    = 3
	headerSize = len(magic) + 4 + 8

	maxPayload = 2 << 30 // about twice what the largest readable mesh needs
	maxRatio   = 1032    // deflate cannot pack more tightly
)

var errTooLarge = fmt.Errorf("the project is larger than the limit of %d GiB", maxPayload>>30)

func damaged(cause error) error {
	return fmt.Errorf("the project file is damaged (%w); use another copy, or segment the mesh again", cause)
}

func seal(w io.Writer, payload []byte) error {
	if len(payload) > maxPayload {
		return errTooLarge
	}
	sum := crc32.NewIEEE()
	summed := io.MultiWriter(w, sum)
	header := binary.LittleEndian.AppendUint32([]byte(magic), version)
	if _, err := summed.Write(binary.LittleEndian.AppendUint64(header, uint64(len(payload)))); err != nil {
		return err
	}
	packer, err := flate.NewWriter(summed, flate.BestSpeed)
	if err != nil {
		return err
	}
	if _, err := packer.Write(payload); err != nil {
		return err
	}
	if err := packer.Close(); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, sum.Sum32())
}

func unseal(data []byte) ([]byte, error) {
	if n := min(len(data), len(magic)); string(data[:n]) != magic[:n] {
		return nil, errors.New("it is no Loopcube project, or its start is damaged")
	}
	if len(data) < headerSize+4 {
		return nil, damaged(errors.New("it is truncated"))
	}
	body, sum := data[:len(data)-4], binary.LittleEndian.Uint32(data[len(data)-4:])
	intact := crc32.ChecksumIEEE(body) == sum
	switch v := binary.LittleEndian.Uint32(data[len(magic):]); {
	case v > version && intact:
		return nil, fmt.Errorf("the project comes from a newer Loopcube (format version %d; this one reads up to %d); update Loopcube to open it", v, version)
	case v > version:
		return nil, damaged(fmt.Errorf("it claims the newer format version %d, and its checksum is wrong", v))
	case !intact || v == 0:
		return nil, damaged(errors.New("its checksum is wrong: it was truncated or altered"))
	}
	size, packed := binary.LittleEndian.Uint64(data[len(magic)+4:]), body[headerSize:]
	if size > maxPayload {
		return nil, errTooLarge
	}
	if size > maxRatio*uint64(len(packed)) {
		return nil, damaged(fmt.Errorf("it cannot hold the %d bytes that it claims", size))
	}
	payload, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(size)+1))
	if err != nil {
		return nil, damaged(err)
	}
	if uint64(len(payload)) != size {
		return nil, damaged(errors.New("it does not unpack to the size that it claims"))
	}
	return payload, nil
}
