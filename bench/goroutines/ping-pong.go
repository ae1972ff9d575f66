// The same as ping-pong.spvm.
package main

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

func main() {
	trips, _ := strconv.Atoi(os.Args[1])
	ping, pong, done := make(chan int), make(chan int), make(chan bool)
	go func() {
		for value := range ping {
			pong <- value + 1
		}
	}()
	go func() {
		start := time.Now()
		count := 0
		for count < trips {
			ping <- count
			count = <-pong
		}
		close(ping)
		fmt.Println(int(float64(count) / time.Since(start).Seconds()))
		done <- true
	}()
	<-done
}
