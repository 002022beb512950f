Console.WriteLine("No example is listed yet.");
