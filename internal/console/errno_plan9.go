package console

func inSamsWords(err error) string { return err.Error() }
